"""Finds the figures of a solvency test that are likely to be slips, such as another unit."""

import re
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from xlrisk.banks.totals import unnamed_total
from xlrisk.estimation.samples import FloatArray
from xlrisk.notes import Note, warning
from xlrisk.roles import stress_test as roles
from xlrisk.stress import columns as col
from xlrisk.stress.columns import BankColumns, role_of
from xlrisk.stress.exercise import Exercise
from xlrisk.stress.remarks import Remarks
from xlrisk.stress.scenario import CURRENCY_RISE, RATE_CHANGE

# Published parts are rounded, and may be gross where their whole is net.
_LEEWAY = 1.02
_USUAL_RATIO = (0.002, 2)
_MOST_TIMES_RWA = 30
_LONGEST_DURATION = 40
_USUAL_PRICE = (0.3, 2)
_LIKE_A_GAP = re.compile(r"\bgaps?\b|:\s*0?[.,]\d", re.IGNORECASE)

_ODD_RATIO = warning(
    "odd-capital-ratio", "Its Capital is out of proportion to its RWA: check their unit."
)
_TOO_LARGE = warning("too-large", "Its {part:.40} is too large for its {whole}: check their unit.")
_CLASSES_DIFFER = warning(
    "classes-differ", "Its Substandard, Doubtful and Loss do not add up to its NPL: check them."
)
_UNSORTED = warning("borrowers-unsorted", "Its largest borrowers are not in order of size.")
_ODD_PRICE = warning("odd-price", "Its Fair value is far from its Bonds at cost: check their unit.")
_ODD_DURATION = warning("odd-duration", "Its Duration is too long to be in years: check it.")
_HALF_OF_RATES = warning("half-of-rates", "Rate change leaves out {what}, as there is no {lacks}.")
_NOT_READ = warning("misspelt", 'The column "{header:.40}" is not read. Is it "{label}"?')
_LINE_ABOVE = warning("line-above-minimum", "The failure line is above the minimum: check both.")


def doubts_on(exercise: Exercise) -> Remarks:
    banks, remarks = exercise.banks, Remarks(len(exercise.rwa))
    used = {
        banks.header(label, ""): pd.Series(values, banks.names, name=banks.header(label, ""))
        for label, values in exercise.opening.items()
    }
    beside = {label: pd.Series(values, banks.names) for label, values in exercise.opening.items()}
    on_units = [
        doubt
        for header, values in used.items()
        if (role := role_of(header) or roles.ANY_EXPOSURE) is not roles.CAPITAL
        if (doubt := role.doubt(values, beside))
    ]
    minimum = pd.Series(exercise.minimum, name=col.MINIMUM)
    remarks.on_all(*on_units, roles.MINIMUM.doubt(minimum), *exercise.scenario.doubts())
    remarks.on_all(unnamed_total(pd.DataFrame(used)), *_on_what_is_left_out(exercise))
    # A whole column in another unit would be told again on every row.
    for marks, note in () if on_units else _on_each_bank(banks, exercise.opening):
        remarks.where(marks, note)
    return remarks


def _on_what_is_left_out(exercise: Exercise) -> Iterator[Note]:
    banks, scenario = exercise.banks, exercise.scenario
    optional = [col.FX_RWA] if CURRENCY_RISE in scenario else []
    optional += [col.NPL] if col.LOANS in exercise.opening else []
    for label in optional:
        if label not in banks and (header := banks.misspelt(label)):
            yield _NOT_READ.about(header=header, label=label)
    if RATE_CHANGE in scenario:
        for header in banks.headers:
            if role_of(header) is None and _LIKE_A_GAP.search(header):
                yield _NOT_READ.about(header=header, label="Gap: midpoint")
        if not exercise.gaps:
            yield _HALF_OF_RATES.about(what="interest income", lacks="Gap within a year")
        if col.BONDS not in banks:
            yield _HALF_OF_RATES.about(what="bonds at fair value", lacks="column Bonds")
    if (exercise.settings.failure_line > exercise.minimum).any():
        yield _LINE_ABOVE


def _on_each_bank(
    banks: BankColumns, used: Mapping[str, FloatArray]
) -> Iterator[tuple[np.ndarray, Note]]:
    rwa = used[col.RWA]
    yield _is_outside(np.abs(used[col.CAPITAL]), rwa, _USUAL_RATIO), _ODD_RATIO
    for label, values in used.items():
        if label not in (col.CAPITAL, col.DURATION):
            whole, most = _bound_on(label, banks, rwa)
            yield np.abs(values) > most * _LEEWAY, _TOO_LARGE.about(part=label, whole=whole)
    if col.DURATION in used:
        yield used[col.DURATION] > _LONGEST_DURATION, _ODD_DURATION
    if col.FAIR_VALUE in used and col.BONDS_AT_COST in used:
        value, cost = used[col.FAIR_VALUE], used[col.BONDS_AT_COST]
        yield _is_outside(value, cost, _USUAL_PRICE) | ((value == 0) & (cost > 0)), _ODD_PRICE
    bad = _whole_columns(banks, (col.NPL, *col.CLASSES))
    if {col.NPL, col.LOSS} & used.keys() and len(bad) > len(col.CLASSES):
        yield np.abs(bad[0] - bad[1:].sum(axis=0)) > (_LEEWAY - 1) * bad[0], _CLASSES_DIFFER
    if col.largest(1) in used:
        loans = _whole_columns(banks, map(col.largest, range(1, col.MOST_BORROWERS + 1)))
        yield np.diff(loans, axis=0).max(axis=0, initial=0) > 0, _UNSORTED


def _whole_columns(banks: BankColumns, labels: Iterable[str]) -> FloatArray:
    """A row for each of them that the banks have without a gap."""
    found = [one for one in map(banks.if_whole, labels) if one is not None]
    return np.reshape(found, (len(found), len(banks.names)))


def _bound_on(label: str, banks: BankColumns, rwa: FloatArray) -> tuple[str, FloatArray]:
    """The whole that a column is part of, and the most that it can be."""
    role = role_of(label)
    if role in (roles.FX_RWA, roles.PROFIT):
        return col.RWA, rwa
    wholes = [col.LOANS, col.PERFORMING] if role in (roles.SECTOR, roles.LARGEST) else []
    wholes += [col.LOANS] if role in (roles.NPL, roles.PERFORMING, *roles.CLASSES) else []
    for whole in wholes:
        if (figures := banks.if_whole(whole)) is not None:
            return whole, figures.to_numpy()
    is_of_bad_loans = role in (roles.NPL, roles.PROVISIONS, *roles.CLASSES, roles.FX_POSITION)
    return col.RWA, rwa * (2 if is_of_bad_loans else _MOST_TIMES_RWA)


def _is_outside(part: FloatArray, whole: FloatArray, usual: tuple[float, float]) -> np.ndarray:
    return (part != 0) & ((part < usual[0] * whole) | (part > usual[1] * whole))
