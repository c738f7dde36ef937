"""Tail dependence across a table of firms: between every two, and of each with the system."""

import itertools
from collections.abc import Hashable
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from xlrisk.copulas.families import Copula
from xlrisk.copulas.pairs import chosen_copula, is_usable, ties_note, usable_rows
from xlrisk.copulas.ranks import RankedPair, ranked
from xlrisk.description.correlation import check_pair_count
from xlrisk.errors import OutOfRangeError, XlriskError
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.samples import FrameLike, as_frame, require_several
from xlrisk.prices.weights import system_returns
from xlrisk.safeguards.choices import require_choice

Show: TypeAlias = Literal["lambda", "copula"]

MAX_SYSTEM_WORK = 500_000_000

_SYSTEM_COLUMNS = [
    "Copula with system",
    "Lambda with system",
    "Copula with others",
    "Lambda with others",
    "Rows used",
    "Rows dropped",
    "Note",
]


def tail_dep_matrix(
    returns: FrameLike, show: Show = "lambda", *, keep_refusals: bool = False
) -> pd.DataFrame:
    """The tail dependence of losses, or the chosen copula as text, between every two series.

    A pair that cannot be fitted holds NaN, or with `keep_refusals` the error that says why.
    """
    require_choice(show, get_args(Show))
    frame = as_frame(returns)
    require_several(frame)
    check_pair_count(frame)
    names, columns = frame.columns, np.ascontiguousarray(frame.to_numpy().T)
    cells = np.full((len(names), len(names)), np.nan, dtype=object)
    refusals = []
    whole = [ranked(-values) if is_usable(values) else None for values in columns]
    for row, column in itertools.combinations_with_replacement(range(len(names)), 2):
        try:
            first, second = whole[row], whole[column]
            if first is None or second is None:
                x, y = usable_rows(columns[row], columns[column], (names[row], names[column]))
                first, second = ranked(-x), ranked(-y)
            copula = chosen_copula(RankedPair.joining(first, second))
            cell: object = copula.tail() if show == "lambda" else _describe(copula)
        except XlriskError as refusal:
            refusals.append(refusal)
            cell = refusal if keep_refusals else np.nan
        cells[row, column] = cells[column, row] = cell
    if len(refusals) == len(names) * (len(names) + 1) // 2:
        raise refusals[0]
    return pd.DataFrame(cells, names.rename("Name"), names).infer_objects()


def tail_dep_system(returns: FrameLike, weights: FrameLike | None = None) -> pd.DataFrame:
    """One row a firm: its copula and tail dependence with the system, and with the other firms."""
    frame = as_frame(returns)
    require_several(frame)
    if frame.size * frame.shape[1] > MAX_SYSTEM_WORK:
        raise OutOfRangeError(
            f"The system is rebuilt without each of {frame.shape[1]} firms over {len(frame):,} "
            f"rows, and the limit for firms squared times rows is {MAX_SYSTEM_WORK:,}. Use fewer "
            "firms or a shorter period."
        )
    system = system_returns(frame, weights)
    rows = [_firm_row(frame, weights, name, system) for name in frame.columns]
    return pd.DataFrame(rows, frame.columns.rename("Name"), _SYSTEM_COLUMNS)


def _firm_row(
    frame: pd.DataFrame, weights: FrameLike | None, name: Hashable, system: pd.Series
) -> dict[str, object]:
    firm = frame[name].to_numpy()
    row: dict[str, object] = {}
    try:
        others = system_returns(frame, weights, name)  # type: ignore[arg-type]
        others.name = f"System less {name}"
        # On a day when it trades alone a firm is the system, which says nothing of dependence.
        firm = np.where(others.isna(), np.nan, firm)
        for label, against in (("system", system), ("others", others)):
            x, y = usable_rows(firm, against.to_numpy(), (name, against.name))
            pair = RankedPair.of(-x, -y)
            copula = chosen_copula(pair)
            row[f"Copula with {label}"] = _describe(copula)
            row[f"Lambda with {label}"] = copula.tail()
        row["Note"] = joined_notes(ties_note(pair, [str(name), others.name]))
    except XlriskError as refusal:
        row["Note"] = str(refusal)
    used = np.count_nonzero(~np.isnan(firm))
    return row | {"Rows used": used, "Rows dropped": len(frame) - used}


def _describe(copula: Copula) -> str:
    if copula.family == "gaussian" and abs(copula.parameter) == 1:
        return "Identical" if copula.parameter > 0 else "Opposite"
    return str(copula)
