"""Real prices and nothing but formulas, recalculated by Calc, against outside figures."""

import pytest

from tests.support import host_books
from tests.support.host_books import BANKS, write_book
from tests.support.sheets import to_cells


@pytest.fixture(scope="module")
def study(calc, real_table, tmp_path_factory):
    prices = to_cells(real_table("morocco/study_prices.csv")[[*BANKS, "MASI"]])
    last, column = len(prices), dict(zip(BANKS, "BCDEFG", strict=True))
    weights = f"CAP_WEIGHTS(Prices!A1:G{last},Shares!A1:F2)"
    tails = [
        f"=TAIL_DEP(Returns!{column[x]}:{column[x]},Returns!{column[y]}:{column[y]})"
        for x, y in host_books.TAIL_DEPENDENCE
    ]
    sheets = {
        "Results": {
            "A1:F1": f"=100*SRI_TVAR(Returns!A:G,0.95,{weights})",
            "A2:F2": f"=100*SRI_EXPECTILE(Returns!A:G,,{weights})",
            "A3": [tails],
            "A4:F4": "=DELTA_COVAR(Returns!B:G,Returns!H:H)",
        },
        "Prices": {"A1": prices},
        "Shares": {"A1": [BANKS, host_books.SHARES]},
        "Returns": {f"A1:H{last - 1}": "=LOG_RETURNS(Prices!A:H)"},
    }
    result = calc.recalculate(write_book(tmp_path_factory.mktemp("study") / "study.xlsx", sheets))
    assert result.failures == result.gaps == []
    return result["Results!A1:F4"]


def test_the_papers_indicators(study):
    published = (host_books.PAPER_SRI_TVAR, host_books.PAPER_SRI_EXPECTILE)
    for row, (figures, tolerance) in zip(study, published, strict=False):
        assert row == pytest.approx(figures, abs=tolerance)


def test_the_reference_tail_dependences(study):
    assert study[2][:3] == pytest.approx(list(host_books.TAIL_DEPENDENCE.values()), abs=1e-4)


def test_the_reference_delta_covars(study):
    assert study[3] == pytest.approx(host_books.DELTA_COVAR, abs=1e-8)
