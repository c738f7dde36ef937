"""Tells which side of a table of exposures lends, from its headers and from the banks' totals."""

import re
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from xlrisk.notation.spelling import words
from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, warning

Side: TypeAlias = Literal["lender", "borrower"]

_DEBT = r"owe[ds]?|owing|due|debts?|liabilit\w+|payables?|borrow(?:ed|ings?|s)|dettes?|emprunts?"
_CLAIM = r"loans?|len[dt]s?|lending|exposures?|claims?|assets?|credits?|placed|prets?|creances?"
# The party that each phrase names. The first that fits decides.
_PHRASES: tuple[tuple[str, Side], ...] = (
    (rf"\b(?:{_DEBT}) (?:to|envers)\b|\b(?:borrow\w+|deposits?|funding|funds) from\b", "lender"),
    (rf"\b(?:{_DEBT}) (?:by|from|of)\b", "borrower"),
    (rf"\b(?:{_CLAIM}) (?:to|on|with|a|sur)\b", "borrower"),
    (rf"\b(?:{_CLAIM}) (?:from|by|of)\b", "lender"),
)
_NOUNS: dict[Side, str] = {
    "lender": r"lenders?|lending|creditors?|preteu(?:rs?|se)|creanciers?|acreedor|prestamista"
    r"|creditore|credor|glae?ubiger|kreditgeber|holders?|investors?|givers?|depositors?",
    "borrower": r"borrowers?|borrowing|debtors?|emprunteu(?:rs?|se)|debiteurs?|deudor|prestatario"
    r"|debitore|devedor|schuldner|kreditnehmer|obligors?|issuers?|takers?",
}
# These say only which party comes first. That it lends is the convention.
_ORDER: dict[Side, str] = {
    "lender": r"from|reporting|source|origin|origen|origine",
    "borrower": r"to|counterparty|contrepartie|target|destination|destino",
}
# How much better the banks' totals must fit one way round than the other.
_DECISIVE = 3
_LEAST_TELLING_MISFIT = 0.05
_MOST_OF_A_TOTAL = 1.5


class Party(NamedTuple):
    side: Side
    is_stated: bool
    """Whether the words say who lends, and not merely who comes first."""


def party_in_list(header: object) -> Party | None:
    """Who stands under a header of a list: "Owed to" heads the lenders."""
    said = words(str(header))
    for pattern, side in _PHRASES:
        if re.search(pattern, said):
            return Party(side, True)
    for known, is_stated in ((_NOUNS, True), (_ORDER, False)):
        if found := _first_named(said, known):
            return Party(found, is_stated)
    return None


def party_in_rows(corner: object) -> Party | None:
    """Who stands in the rows of a matrix. "Loans to" in its corner speaks of the columns."""
    first, *second = re.split(r"[\\/|]", str(corner), maxsplit=1)
    if second and (party := party_in_list(first)) and party_in_list(second[0]):
        return party
    said = words(str(corner))
    if side := _first_named(re.sub(r"\b(lending|borrowing)\b(?! banks?)", "", said), _NOUNS):
        # "Exposures to borrowers" and "Columns are borrowers" name the columns' party.
        leading = re.split(rf"\b(?:{_NOUNS[side]})\b", said)[0]
        is_of_columns = re.search(r"\b(to|from|on|columns?) (\w+ )?$", leading)
        return Party(_other(side) if is_of_columns else side, True)
    for pattern, side in _PHRASES:
        if re.search(pattern, said):
            return Party(_other(side), True)
    return None


def speaks_of_debts(text: object) -> bool:
    """Whether a file's name, a corner or the header of amounts suggests what each bank owes."""
    said = words(str(text))
    return bool(re.search(rf"\b(?:{_DEBT})\b", said)) and not re.search(rf"\b(?:{_CLAIM})\b", said)


def side_by_totals(
    lent: pd.DataFrame, lending: pd.Series | None, borrowing: pd.Series | None
) -> Side | None:
    """Who the rows are, if the banks' own totals fit one way round and not the other."""
    as_read, turned = (_misfit(one, lending, borrowing) for one in (lent, lent.T))
    if max(as_read, turned) < max(_LEAST_TELLING_MISFIT, _DECISIVE * min(as_read, turned)):
        return None
    return "lender" if as_read < turned else "borrower"


def doubt_by_totals(
    lent: pd.DataFrame, lending: pd.Series | None, borrowing: pd.Series | None
) -> Note | None:
    """For a table whose rows are taken to lend. A total may include banks that are not listed."""
    if side_by_totals(lent, lending, borrowing) == "borrower":
        wording = tr(
            "The banks' total lending and borrowing fit the exposures only the other way round, so "
            "lenders and borrowers may have changed places."
        )
        return warning("exposures-turned", wording)
    for totals, sums in ((lending, lent.sum(axis=1)), (borrowing, lent.sum())):
        if totals is not None and sums.sum() > _MOST_OF_A_TOTAL * totals.sum():
            wording = tr(
                "The exposures come to {sum:,.0f}, and the banks' {what} to only {total:,.0f}."
            )
            sides = tr("lending", "to other banks"), tr("borrowing", "from other banks")
            what = marked_as(str(totals.name).lower(), *sides)
            return warning(
                "exposures-above-totals", wording, what=what, sum=sums.sum(), total=totals.sum()
            )
    return None


def _misfit(lent: pd.DataFrame, lending: pd.Series | None, borrowing: pd.Series | None) -> float:
    """From 0, when each bank's share of the loans is that of its totals, to 1."""
    misfits = []
    for totals, sums in ((lending, lent.sum(axis=1)), (borrowing, lent.sum())):
        if totals is not None and totals.sum() > 0 and sums.sum() > 0:
            gaps = (sums / sums.sum()).sub(totals / totals.sum(), fill_value=0)
            misfits.append(gaps.abs().sum() / 2)
    return float(np.mean(misfits)) if misfits else 0.0


def _first_named(said: str, known: dict[Side, str]) -> Side | None:
    """A header may run its words together, as in "SourceID"."""
    found = {
        match.start(): side
        for side, pattern in known.items()
        if (match := re.search(rf"\b(?:{pattern})(?:id|bank|name|code)?\b", said))
    }
    return found[min(found)] if found else None


def _other(side: Side) -> Side:
    return "borrower" if side == "lender" else "lender"
