"""Tables 5 to 10 of Said, El Qalli and Fadlallah (2023), on the study's prices."""

import itertools

import pytest

from tests.support.copula_cases import study
from xlrisk.copulas import best_copula, copula_tail, tail_dep, tail_dep_matrix, tail_dep_system

T = "Student t"
BETWEEN_BANKS = [
    *(T, T, T, "Independence", "Gumbel"),
    *(T, T, "Frank", T),
    *(T, "Survival Gumbel", "Gumbel"),
    *("Frank", T),
    "Survival Gumbel",
]
WITH_SYSTEM = [T, T, T, T, "Gaussian", "Gumbel"]
WITH_OTHERS = [T, T, T, T, "Gaussian", T]


@pytest.mark.parametrize(
    ("first", "second", "family", "parameter", "coefficient"),
    [
        ("ATW", "BCP", "student", 0.4126, 0.2725),
        ("ATW", "CIH", "gumbel", 1.1879, 0.2076),
        ("BCP", "CDM", "frank", 0.6236, 0),
    ],
)
def test_the_fits_of_vinecopula(real_table, first, second, family, parameter, coefficient):
    returns, _ = study(real_table)
    copula = best_copula(returns[first], returns[second])
    assert (copula.family, copula.parameter) == (family, pytest.approx(parameter, abs=1e-4))
    assert tail_dep(returns[first], returns[second]) == pytest.approx(coefficient, abs=1e-4)
    if family == "student":
        assert copula.dof == pytest.approx(2.913, abs=1e-3)


def test_24_of_the_27_families_are_the_papers(real_table):
    returns, values = study(real_table)
    matrix, system = tail_dep_matrix(returns, "copula"), tail_dep_system(returns, values)
    ours = {(a, b): matrix.loc[a, b] for a, b in itertools.combinations(returns, 2)}
    for against in ("system", "others"):
        ours |= {(bank, against): text for bank, text in system[f"Copula with {against}"].items()}
    published = zip(ours.items(), BETWEEN_BANKS + WITH_SYSTEM + WITH_OTHERS, strict=True)
    differing = {pair for (pair, text), family in published if text.split("(")[0] != family}
    assert differing == {("ATW", "CDM"), ("BCI", "system"), ("CDM", "others")}


@pytest.mark.parametrize(
    ("rho", "dof", "published"), [(0.41, 3, 0.266), (0.86, 3, 0.612), (0.18, 10, 0.019)]
)
def test_the_papers_student_coefficients_follow_from_its_parameters(rho, dof, published):
    # Its correlations are rounded to two decimals.
    low, high = (copula_tail("student", rho + error, dof) for error in (-0.005, 0.005))
    assert low - 0.0005 < published < high + 0.0005


def test_the_papers_gumbel_coefficients_are_of_the_other_tail():
    assert copula_tail("gumbel", 1.18) == pytest.approx(0.20, abs=0.005)
    assert copula_tail("survival gumbel", 1.07) == 0
    assert copula_tail("survival gumbel", 1.07, side="lower") == pytest.approx(0.091, abs=0.005)
