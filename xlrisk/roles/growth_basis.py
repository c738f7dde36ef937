"""Tells whether growth is annualised, quarter on quarter or year on year."""

import re
from typing import Literal, TypeAlias

import pandas as pd

from xlrisk.notation.spelling import words
from xlrisk.roles.levels import by_quarter

Basis: TypeAlias = Literal["annualised", "quarter on quarter", "year on year"]

ANNUALISED: Basis = "annualised"
ON_THE_QUARTER: Basis = "quarter on quarter"
ON_THE_YEAR: Basis = "year on year"

# The first that fits decides, as "q/q at an annual rate" is annualised. The codes are FRED's.
BASIS_WORDS: dict[Basis, str] = {
    ON_THE_YEAR: r"y ?o? ?y|year (?:on|over|to) year|(?:year|yr) (?:ago|earlier|before)|pc1|t t 4"
    r"|previous year(?!s| s| price)|preceding year|(?:same|corresponding) (?:period|quarter)"
    r"|annual (?:%|percent\w*|growth|change)|glissement annuel|interanual|four quarter change"
    r"|a191ro1q\w+|\w+q659s",
    ANNUALISED: r"annuali[sz]\w+|saar|annual rate|rythme annuel|pca|cca|a191rl1q\w+",
    ON_THE_QUARTER: r"q ?o? ?q|quarter (?:on|over|to) quarter|pch|cch|t t 1|\w+q657s"
    r"|(?:previous|preceding|prior) (?:period|quarter)|(?:variation|glissement) trimestriel\w*",
}

_FEWEST_QUARTERS = 12
# The right basis leaves only rounding and revisions, as a share of the growth's own variation.
_LARGEST_MISFIT = 0.35


def basis_named(text: str) -> Basis | None:
    """The basis that a name, a code or a file's description states."""
    said = words(text)
    stated = (one for one, known in BASIS_WORDS.items() if re.search(rf"\b(?:{known})(?!\w)", said))
    return next(stated, None)


def basis_shown(growth: pd.Series, level: pd.Series) -> Basis | None:
    """The basis on which the level of real GDP gives this growth, in percent or as a decimal."""
    given, levels = by_quarter(growth.dropna()), by_quarter(level.dropna())
    on_the_quarter = levels / levels.shift()
    implied: dict[Basis, pd.Series] = {
        ANNUALISED: on_the_quarter**4 - 1,
        ON_THE_QUARTER: on_the_quarter - 1,
        ON_THE_YEAR: levels / levels.shift(4) - 1,
    }
    for basis, rates in implied.items():
        for unit in (100, 1):
            misfit = (given - unit * rates).dropna().abs()
            variation = (given - given.median()).abs().median()
            if len(misfit) >= _FEWEST_QUARTERS and misfit.median() < _LARGEST_MISFIT * variation:
                return basis
    return None
