"""The roles of the columns in a table with a row a bank."""

import re

import numpy as np
import pandas as pd

from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, caution, warning
from xlrisk.roles.declaration import Beside, Role

# As shares of a bank's total assets. Capital above the regulatory minimum may be thin.
_USUAL_CAPITAL, _POSSIBLE_CAPITAL = (0.01, 0.5), (0.001, 1)
# The banks' interbank loans together, as a multiple of their capital.
USUAL_LOANS_TO_CAPITAL = (0.005, 50)
_SHARE_CAPITAL_TO_EQUITY = 0.5
# An amount varies about as much as the banks' sizes do, which shows once those differ enough.
TELLING_SPREAD, _VARIATION_OF_A_RATIO = 10, 0.3

MAY_BE_A_RATIO = warning(
    "capital-ratio",
    tr("{subject} is no larger for large banks, so it may be a ratio and not an amount."),
)

_UNIT = (
    r"in|en|of|[kmb]|mi[lno]|mn|bn|mm|mln|mds?|millions?|billions?|milliards?|thousands?|milliers"
    r"|crores?|lakhs?|000s|\d{1,4}|q[1-4]|[km]?(usd|eur|gbp|chf|jpy|cny|inr|mad|sar|aed|dh)"
    r"|euros?|dollars?|rs|amount|as|at|end|(mar|jun|sep|dec)\w*"
)
_NUMBERING = r"^((\d{1,2}|[ivx]{1,4}|[a-h]) )?"
_OTHER_EQUITY = re.compile(
    r"\b(reserves? (and )?surplus|retained earnings|(total|holders) equity)\b"
)


def whole_header(pattern: str) -> str:
    """The whole header, apart from a number before it and a unit or a date after it."""
    return rf"{_NUMBERING}({pattern})( ({_UNIT}))*$"


def ignores_size(log_values: FloatArray, log_sizes: FloatArray) -> bool:
    """Whether a figure is much the same for large banks as for small ones, as a ratio is."""
    is_telling = len(log_sizes) >= 3 and np.ptp(log_sizes) >= np.log(TELLING_SPREAD)
    return bool(is_telling and log_values.std() < _VARIATION_OF_A_RATIO * log_sizes.std())


def is_ratio_beside(figures: pd.Series, assets: pd.Series) -> bool:
    """Beside assets in billions, a ratio in percent is a plausible share of them."""
    known = (figures > 0) & (assets > 0)
    logs = (np.log(one[known].to_numpy(float)) for one in (figures, assets))
    return bool(figures.max() < 100 and figures.nunique() > 1 and ignores_size(*logs))


def typical_share(part: pd.Series, whole: pd.Series) -> float:
    return float((part / whole.where(whole > 0)).median())


def doubt_on_amount(figures: pd.Series, _: Beside) -> Note | None:
    if (figures < 0).mean() > 0.5:
        return caution(
            "negative-amounts", tr("{subject} is below zero for most banks."), figures.name
        )
    return None


def _doubt_on_capital(figures: pd.Series, beside: Beside) -> Note | None:
    """`beside` may also hold the file's columns that have no role, under their own names."""
    for name, other in beside.items():
        is_equity = name != figures.name and _OTHER_EQUITY.search(words(name))
        if is_equity and typical_share(figures, other) < _SHARE_CAPITAL_TO_EQUITY:
            wording = tr("{subject} is far smaller than {other}, so it may be share capital alone.")
            return caution("part-of-capital", wording, figures.name, other=name)
    if ASSETS.label not in beside:
        return doubt_on_amount(figures, beside)
    if is_ratio_beside(*figures.align(beside[ASSETS.label], join="inner")):
        return MAY_BE_A_RATIO.about(figures.name)
    share = typical_share(figures, beside[ASSETS.label])
    if not (share < _USUAL_CAPITAL[0] or share > _USUAL_CAPITAL[1]):
        return None
    note = warning if _POSSIBLE_CAPITAL[0] <= share <= _POSSIBLE_CAPITAL[1] else caution
    wording = tr(
        "{subject} is {percent:,.3g}% of the typical bank's assets: check that both have one unit."
    )
    return note("capital-to-assets", wording, figures.name, percent=100 * share)


def _doubt_on_loans(figures: pd.Series, beside: Beside) -> Note | None:
    if CAPITAL.label not in beside or not (capital := beside[CAPITAL.label].sum()) > 0:
        return doubt_on_amount(figures, beside)
    if USUAL_LOANS_TO_CAPITAL[0] <= figures.sum() / capital <= USUAL_LOANS_TO_CAPITAL[1]:
        return None
    wording = tr(
        "{subject} comes to {ratio:,.3g} times the capital: check that both have one unit."
    )
    return warning("loans-to-capital", wording, figures.name, ratio=figures.sum() / capital)


ASSETS = Role(
    "Total assets",
    "each bank's total assets",
    whole_header(r"(total )?assets?|total (de l |du )?(actifs?|bilan)|balance sheet total"),
    doubt_on_amount,
)
CAPITAL = Role(
    "Capital",
    "each bank's capital",
    whole_header(
        r"(\w+ )?capital|(cet|(common (equity )?|core )?tier) ?1( equity)?( capital)?|own funds"
        r"|(total |book |(total )?s\w+holders )?equity( capital)?|net worth"
        r"|(fonds|capitaux) propres"
    ),
    _doubt_on_capital,
    # In the EBA's tables, "Equity" is a class of assets.
    second_best=r"^equity$|\b(?:share|paid up|working|tier ?2)\b",
)
LENDING = Role(
    "Lending",
    "each bank's total lending to the others",
    whole_header(
        r"(interbank )?lending|interbank (assets?|loans|claims)|institutions|prets interbancaires"
        r"|(loans( and advances)? to|due from|claims on) banks"
    ),
    _doubt_on_loans,
)
BORROWING = Role(
    "Borrowing",
    "each bank's total borrowing from the others",
    whole_header(
        r"(interbank )?borrowing|interbank (liabilit(y|ies)|debt)|emprunts interbancaires"
        r"|(deposits (from|by)|due to) banks"
    ),
    _doubt_on_loans,
)
OUTSIDE_ASSETS = Role(
    "Outside assets",
    "each bank's other assets",
    whole_header(r"(outside|external) assets"),
    doubt_on_amount,
)
OUTSIDE_DEBT = Role(
    "Outside debt",
    "each bank's other debts",
    whole_header(r"(outside|external) (debt|liabilities)"),
    doubt_on_amount,
)
