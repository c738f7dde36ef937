"""Reads the file of exposures, and settles who lends in it and whether it is whole."""

from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.banks.direction import Side, side_by_totals, speaks_of_debts
from xlrisk.banks.layout import CUT_SHORT, ENDS_SHORT, MAY_BE_DEBTS, REPEATED, Layout, layout_of
from xlrisk.banks.names import is_named
from xlrisk.errors import MismatchError, XlriskError
from xlrisk.notation.names import positions
from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.reading import ReadOptions, read_exposures, read_undated
from xlrisk.roles.balance_sheet import CAPITAL
from xlrisk.roles.declaration import columns_of, likely
from xlrisk_workbooks.loading.bank_tables import under_chosen_names
from xlrisk_workbooks.loading.cautions import declare_caution, declare_doubt
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import FileOption, TextOption
from xlrisk_workbooks.loading.entered_figures import entered
from xlrisk_workbooks.loading.exposure_tables import BORROWING, EXPOSURES, LENDING
from xlrisk_workbooks.loading.loader import Loader
from xlrisk_workbooks.loading.questions import FigureQuestion, SettingQuestion

_ROWS: dict[str, Side] = {"rows lend": "lender", "rows borrow": "borrower"}
DIRECTION = TextOption(
    "direction",
    "Whether the banks that the file of exposures names first, in its rows or in a list's first "
    "column, lend or borrow. If blank, its headers and the banks' totals tell.",
    tuple(_ROWS),
    "Direction of exposures",
)


def _has_capital(path: Path, sheet: str | None) -> bool:
    """A file of each bank's exposures by class of assets bears that word in its name too."""
    try:
        table = read_undated(path, options=ReadOptions(sheet=sheet))
    except XlriskError:
        return False
    has_one_row_each = table.iloc[:, 0].is_unique and not {*table} & {*table.iloc[:, 0]}
    amounts = columns_of(table.select_dtypes("number"))
    return bool(has_one_row_each and len(amounts) > 1 and likely(CAPITAL, [CAPITAL], amounts))


EXPOSURES_FILE = FileOption(
    EXPOSURES,
    "A table in which rows lend to columns, or a list of lender, borrower and amount.",
    "exposure|expositions?|matri(x|ce)|loans|edges",
    "a list",
    unless=_has_capital,
)


def _is_unchanged(note: Note, data: StudyData) -> bool:
    lent = data.tables[EXPOSURES].select_dtypes("number")
    return bool(np.isclose(lent.sum().sum(), note.values["total"]))


_REPEATED = declare_doubt(REPEATED.code, REPEATED.wording, _is_unchanged)
_ENDS_SHORT = declare_doubt(ENDS_SHORT.code, ENDS_SHORT.wording, _is_unchanged)
_BY_ORDER = declare_caution(
    "paired-by-order",
    tr("{file} names no banks, so its rows and columns are taken in the order of the banks' file."),
    _is_unchanged,
)
_TURNED = declare_caution(
    "read-as-debts",
    tr("{file} is read as what its first-named banks owe, as {why}."),
    _is_unchanged,
)
_NO_LOANS = declare_caution(
    "no-row-or-column",
    tr("{file} has no {lacks} for {names:3}, which is taken as zeros."),
    _is_unchanged,
)
CAUTIONS = (_REPEATED, _ENDS_SHORT, _BY_ORDER, _TURNED, _NO_LOANS)


def load_exposures(
    loader: Loader, banks: pd.DataFrame, in_order: pd.Index, notes: list[Note]
) -> pd.DataFrame:
    """Rows lend. `in_order` are the banks as their own file lists them."""
    path, lent = loader.read(
        EXPOSURES, lambda at, how: (at, read_exposures(at, notes, options=how))
    )
    layout, found = layout_of(lent), list[Note]()
    if not is_named(lent.index):
        lent = _named_in_order(lent, in_order, path)
        found.append(_BY_ORDER.about(file=path.name))
    lent = under_chosen_names(loader, EXPOSURES, lent)
    # Two spellings of one bank that were given one name add up.
    lent = lent.groupby(level=0).sum().T.groupby(level=0).sum().T
    spelt = positions([*lent.index, *lent.columns], banks.index)
    names = {name: banks.index[at] for name, at in spelt.items()}
    as_written = (lent.T if layout.is_turned else lent).rename(index=names, columns=names)
    side, why = _side_of_rows(loader, as_written, banks, layout, path)
    if side == "borrower" and why:
        found.append(_TURNED.about(file=path.name, why=why))
    lent = lent.T if (side == "borrower") != layout.is_turned else lent
    for doubt in layout.doubts:
        if kind := next((one for one in CAUTIONS if one.code == doubt.code), None):
            found.append(kind.about(doubt.subject, **doubt.values))
        elif doubt.code == CUT_SHORT.code:
            found += _unless_cut_short(loader, doubt, banks, side, path, [*spelt])
    total = lent.sum().sum()
    notes += [note.about(note.subject, **note.values, total=total) for note in found]
    return lent


def _named_in_order(lent: pd.DataFrame, banks: pd.Index, path: Path) -> pd.DataFrame:
    if len(lent) != len(banks):
        raise MismatchError(
            f"{path.name} names no banks, and has {len(lent)} rows for {len(banks)} banks. Name "
            "its rows and its columns."
        )
    return lent.set_axis([*banks]).set_axis([*banks], axis=1)


def _side_of_rows(
    loader: Loader, as_written: pd.DataFrame, banks: pd.DataFrame, layout: Layout, path: Path
) -> tuple[Side, str]:
    """Who the file names first, and the reason if its own headers do not give it."""
    if typed := loader.choice(DIRECTION.name):
        return _ROWS[typed], tr("Sources says")
    by_headers: Side = "borrower" if layout.is_turned else "lender"
    if layout.is_stated:
        return by_headers, ""
    hints = [one.subject for one in layout.doubts if one.code == MAY_BE_DEBTS.code]
    hints += [path.name] if speaks_of_debts(path.stem) else []
    by_totals = None
    if as_written.index.is_unique and as_written.columns.is_unique and banks.index.is_unique:
        by_totals = side_by_totals(as_written, banks.get(LENDING), banks.get(BORROWING))
    if by_totals == by_headers or not (by_totals or hints):
        return by_headers, ""
    if by_totals == "borrower" and hints:
        return by_totals, tr("its name suggests and the banks' totals confirm")
    cause = (
        "The banks' total lending and borrowing fit the exposures only the other way round."
        if by_totals
        else f'"{hints[0]}" suggests debts, and exposures are usually loans.'
    )
    raise SettingQuestion(
        f"{cause} Do the banks that {path.name} names first lend, or borrow?", DIRECTION.name, _ROWS
    )


def _unless_cut_short(
    loader: Loader, doubt: Note, banks: pd.DataFrame, side: Side, path: Path, kept: list[str]
) -> list[Note]:
    """The bank's own total, or the analyst, may confirm that it has no such loans."""
    lacks = doubt.values["lacks"]
    column = LENDING if (lacks == "row") == (side == "lender") else BORROWING
    names = [name for name in doubt.values["names"] if name in kept]
    totals = {
        name: banks[column].iloc[at]
        for name, at in positions(names, banks.index).items()
        if column in banks
    }
    if unexplained := [
        name for name in names if 0 not in (totals.get(name), entered(loader.plan, name, column))
    ]:
        raise FigureQuestion(
            f"{doubt} Add the {lacks} to {path.name}. If the bank has no {column.lower()} at all, "
            "enter 0.",
            [(name, column) for name in unexplained],
        )
    return [_NO_LOANS.about(file=path.name, lacks=lacks, names=names)] if names else []
