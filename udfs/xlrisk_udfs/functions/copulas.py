"""Copulas and tail dependence."""

import re
from typing import Annotated, TypeAlias, get_args

from xlrisk import copulas
from xlrisk.copulas.density import DEFAULT_GRID, MAX_GRID
from xlrisk.copulas.families import Family, Side
from xlrisk.copulas.pairs import Estimator, FamilyChoice
from xlrisk.copulas.panels import Show
from xlrisk.description.tails import Tail
from xlrisk.reading import label_of
from xlrisk_udfs.kinds import (
    AnyNumber,
    OneReturnsOrRanks,
    Returns,
    ReturnsOrRanks,
    Row,
    Table,
    Weights,
    Whole,
    each,
)
from xlrisk_udfs.kinds.single import WordKind
from xlrisk_udfs.registry import worksheet_function

_OTHER_NAMES = {"t": "student", "student t": "student", "normal": "gaussian"}


class FamilyKind(WordKind):
    """A family's word, or its name as COPULA_FIT and the textbooks write it."""

    def convert(self, cell: object) -> str:
        spaced = re.sub(r"[\s_-]+", " ", label_of(cell).lower())
        word = _OTHER_NAMES.get(spaced, spaced)
        return word if word in self.words else super().convert(cell)


FamilyWord: TypeAlias = Annotated[Family, FamilyKind(get_args(Family))]
FamilyOrAuto: TypeAlias = Annotated[FamilyChoice, FamilyKind(get_args(FamilyChoice))]
EstimatorWord: TypeAlias = Annotated[Estimator, FamilyKind(get_args(Estimator))]
Bands: TypeAlias = Annotated[int, Whole(2, MAX_GRID, "Number of equal bands on each side.")]


@worksheet_function("Copulas")
def tail_dep(
    x: ReturnsOrRanks, y: OneReturnsOrRanks, family: EstimatorWord = "auto", tail: Tail = "losses"
) -> Row:
    """Tail dependence: the chance, from 0 to 1, of an extreme loss in x given one in y.

    It comes from the copula that best fits the ranks of the two series' losses. It is exactly 0
    when that copula has no dependence in this tail, even if the series are correlated: COPULA_FIT
    shows the runners-up. "empirical" assumes that there is tail dependence, and reads high where
    there is none. It needs 30 rows that both series have.

    Args:
        family: The copula of the losses; "auto" chooses by AIC.
        tail: "losses" for joint crashes, or "gains" for joint rallies: the other tail of the same
            copula.
    """
    return each(x, lambda series: copulas.tail_dep(series, y, family, tail))


@worksheet_function("Copulas")
def copula_fit(x: OneReturnsOrRanks, y: OneReturnsOrRanks, family: FamilyOrAuto = "auto") -> Table:
    """Every candidate copula of two series' losses, best first, with its fit and tail dependence.

    An AIC within about 2 of the best is a close call. "Ties" is the share of days on which a
    series has its commonest value, usually an unchanged price. A parameter that a family does not
    have shows #N/A.

    Args:
        family: One family, or "auto" for all eight.
    """
    return copulas.copula_fit(x, y, family)


@worksheet_function("Copulas")
def copula_tail(
    family: FamilyWord,
    parameter: AnyNumber | None = None,
    dof: AnyNumber | None = None,
    side: Side = "upper",
) -> float:
    """The tail dependence of a copula whose parameters you know, such as a published one.

    Args:
        family: The copula.
        parameter: The correlation of a Gaussian or Student copula, or the theta of another. Only
            independence has none.
        dof: The Student copula's degrees of freedom. The other families do not use it.
        side: "upper" or "lower". For a copula of losses, as COPULA_FIT gives, the upper tail is
            the crash.
    """
    return copulas.copula_tail(family, parameter, dof, side)


@worksheet_function("Copulas")
def tail_dep_matrix(returns: ReturnsOrRanks, show: Show = "lambda") -> Table:
    """The tail dependence of losses between every two series, as TAIL_DEP gives it.

    Each pair uses all the rows that it has. One that cannot be fitted shows an error, which
    XLRISK_WHY explains.

    Args:
        show: "lambda" for the tail dependence, or "copula" for the chosen copula and its
            parameters.
    """
    return copulas.tail_dep_matrix(returns, show, keep_refusals=True)


@worksheet_function(
    "Copulas", exempt={"failed firm": "A firm is part of the system until it fails."}
)
def tail_dep_system(returns: Returns, weights: Weights | None = None) -> Table:
    """Each firm's copula and tail dependence of losses with the system, and with the other firms.

    A large firm depends on the system partly because it is the system. "With others" takes the
    firm out and reweights the rest, which removes that effect.
    """
    return copulas.tail_dep_system(returns, weights)


@worksheet_function("Copulas")
def copula_density(x: OneReturnsOrRanks, y: OneReturnsOrRanks, grid: Bands = DEFAULT_GRID) -> Table:
    """How often two series' losses fall in each pair of rank bands; 1 is what independence gives.

    x runs down and y across, from the best days to the worst, so joint crashes are at the bottom
    right. Days with equal returns are spread evenly over the ranks that they share.
    """
    return copulas.copula_density(x, y, grid)
