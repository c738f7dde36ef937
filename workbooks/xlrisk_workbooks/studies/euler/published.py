"""The Published sheet: the paper's Tables 3 to 11 beside this workbook's figures."""

from collections.abc import Callable, Sequence

from xlrisk_workbooks.kit import (
    PRICES,
    Book,
    Expr,
    Figure,
    Ref,
    Table,
    compare,
    find_banks,
    fn,
    or_all_na,
    xl,
)
from xlrisk_workbooks.kit.formulas.phrases import iso_date
from xlrisk_workbooks.kit.styles import DECIMAL, MONEY, PERCENT, WHOLE
from xlrisk_workbooks.studies.euler import paper
from xlrisk_workbooks.studies.euler.data import SHARES
from xlrisk_workbooks.studies.euler.dependence import LAMBDA, Tails
from xlrisk_workbooks.studies.euler.system import SAME_DAY, System


def lay_out(book: Book, system: System, statistics: Table, tails: Tails) -> None:
    page, returns, weights = book.published, system.returns.all, system.weights.all
    found = find_banks(paper.BANKS, system.banks.values, paper.OTHER_NAMES)
    same = book.compare_with_study(
        _is_same_data(book, system, found),
        "These are the study's six banks, dates and weights. The tolerances allow for the vendor's "
        "later adjustments to its prices.",
        f"six Moroccan banks, weighted by the same day's market value, {paper.FIRST_DAY} to "
        f"{paper.LAST_DAY}",
    )

    def row(
        label: str, printed: tuple[Sequence[float], float], ours: Ref | None, number_format: str
    ) -> list[Figure]:
        values, tolerance = printed
        return [
            Figure(
                f"{label}, {bank}",
                value,
                ours[found[bank]] if ours is not None and bank in found else None,
                tolerance,
                number_format,
                paper.PRICE_NOTES.get(bank, "") if label == "Price" else "",
            )
            for bank, value in zip(paper.BANKS, values, strict=True)
        ]

    def as_in_paper(label: str, formula: Callable[[], Expr]) -> Ref | None:
        """A figure at the paper's own settings, whatever Inputs says."""
        if not found:
            return None
        cells = or_all_na(xl.TRANSPOSE(formula()), len(system.banks), 1)
        return book.workings.table("As in the paper", {"Bank": system.banks, label: cells})[0]

    alpha = book.keep("The paper's confidence level", paper.ALPHA, PERCENT)
    hill_k = book.keep("The paper's number of extremes", paper.HILL_K)
    tvar = as_in_paper("SRI by TVaR", lambda: fn.SRI_TVAR(returns, alpha, weights))
    expectile = as_in_paper("SRI by expectile", lambda: fn.SRI_EXPECTILE(returns, alpha, weights))
    hill = as_in_paper("Hill index of gains", lambda: fn.HILL_INDEX(returns, hill_k, "gains"))
    compare(
        page,
        "Table 11. Indicators at 95%",
        row("SRI by TVaR", paper.SRI_TVAR, tvar, PERCENT)
        + row("SRI by expectile", paper.SRI_EXPECTILE, expectile, PERCENT),
        same,
    )
    families, lambdas = _copula_figures(tails, found)
    compare(page, "Tables 6, 8 and 10. Tail dependence", lambdas, same)
    compare(page, "Tables 5, 7 and 9. Copula families", families, same)
    described = [
        figure
        for label, printed in paper.STATISTICS.items()
        for figure in row(label, printed, statistics.row(label), DECIMAL)
    ]
    compare(
        page,
        "Table 4. Summary statistics",
        described + row("Hill index of gains", paper.HILL_OF_GAINS, hill, DECIMAL),
        same,
        note="The paper's Hill figures are for gains; Statistics "
        "gives those for losses. It puts every bank in the Fréchet domain because Hill's estimator "
        "is positive, which it always is; Statistics decides by the moment estimator.",
    )
    compare(
        page,
        "Table 3. Composition",
        row(SHARES, (paper.SHARE_COUNTS, 0.5), system.composition[SHARES], WHOLE)
        + row("Price", (paper.LAST_PRICES, 0.005), system.composition["Price"], MONEY),
        same,
    )


def _is_same_data(book: Book, system: System, found: dict[str, int]) -> Expr:
    dates = book.tables[PRICES].labels
    return xl.AND(
        len(found) == len(paper.BANKS),
        xl.COUNT(system.composition[SHARES]).eq(len(paper.BANKS)),
        book.inputs["weighting"].eq(SAME_DAY),
        xl.ROWS(system.banks).eq(len(paper.BANKS)),
        xl.ROWS(system.returns.labels).eq(paper.RETURNS),
        iso_date(dates[0]).eq(paper.FIRST_DAY),
        iso_date(dates[-1]).eq(paper.LAST_DAY),
    )


def _copula_figures(tails: Tails, found: dict[str, int]) -> tuple[list[Figure], list[Figure]]:
    families, lambdas = [], []
    for pair, (family, tail) in paper.COPULAS.items():
        bank, other = pair
        ours: tuple[Ref | None, Ref | None] = None, None
        if bank in found and other in found:
            cell = found[bank], found[other]
            ours = tails.copulas.body[cell], tails.between_banks.body[cell]
        elif bank in found and other in (paper.SYSTEM, paper.OTHERS):
            columns, whom = tails.with_system, other.removeprefix("the ")
            at = found[bank]
            ours = columns[f"Copula with {whom}"][at], columns[f"Lambda with {whom}"][at]
        label = f"{bank} with {other}"
        families.append(Figure(label, family, ours[0], note=paper.FAMILY_NOTES.get(pair, "")))
        note = paper.LAMBDA_NOTES.get(pair, "")
        lambdas.append(Figure(label, tail, ours[1], paper.LAMBDA_TOLERANCE, LAMBDA, note))
    return families, lambdas
