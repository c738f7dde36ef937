"""The interbank workbook's tables, loaded or pasted: put in one order of banks, and checked."""

from dataclasses import replace

import pandas as pd

from xlrisk.banks.amounts import figures_by_bank
from xlrisk.errors import InputError
from xlrisk.fragility.sales import classes_of_assets
from xlrisk.interbank import cascade_draws, default_cascade
from xlrisk.interbank.draws import usual_draws
from xlrisk.notation.names import missing, name_key, positions
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.roles import balance_sheet
from xlrisk_workbooks.kit import RoleOption, StudyData
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.bank_tables import as_typed, require_banks, without_summing_rows
from xlrisk_workbooks.loading.cautions import always, declare_caution, found_anew
from xlrisk_workbooks.loading.entered_figures import with_entered
from xlrisk_workbooks.loading.exposure_tables import EXPOSURES, as_on_data, square_exposures
from xlrisk_workbooks.loading.questions import LeaveOutQuestion, MissingFile
from xlrisk_workbooks.loading.role_doubts import doubts_on_role

BANKS, HOLDINGS = "banks", "holdings"
ROLES = {
    option.label: option
    for option in (
        RoleOption("capital", balance_sheet.CAPITAL),
        RoleOption("assets", balance_sheet.ASSETS),
        RoleOption("lending", balance_sheet.LENDING),
        RoleOption("borrowing", balance_sheet.BORROWING),
        RoleOption("outside_assets", balance_sheet.OUTSIDE_ASSETS),
        RoleOption("outside_debt", balance_sheet.OUTSIDE_DEBT),
    )
}
CAPITAL, ASSETS, LENDING, BORROWING, OUTSIDE_ASSETS, OUTSIDE_DEBT = FIGURES = tuple(ROLES)
FALL, DEPTH = tr("Fall in price"), tr("Sales that take 1% off")

_FIRST_FALL, _FIRST_DEPTH = 0.01, 0.1

_NO_BORROWING = declare_caution(
    "no-borrowing",
    tr("There are no figures of borrowing, so it is taken to equal lending."),
    lambda note, data: (
        EXPOSURES not in data.tables
        and BORROWING in (banks := data.tables[BANKS])
        and banks[BORROWING].eq(banks[LENDING]).all()
    ),
)
_NO_HOLDINGS = declare_caution(
    "no-holdings", tr("There are no holdings for {names:10}."), found_anew
)
_NO_CLASS = declare_caution(
    "not-a-class", tr("Left out of the holdings, as totals, ratios or codes: {names:10}."), always
)
_NO_ROLE = declare_caution(
    "column-without-role",
    tr("Left out of Data: {names}. A column is used only if its header is one of: {headers:, }."),
    found_anew,
)


def prepare(data: StudyData) -> StudyData:
    notes: list[Note] = []
    banks = _balance_sheets(data, notes)
    tables, roster = {BANKS: banks}, None
    if EXPOSURES in data.tables:
        tables[EXPOSURES] = square_exposures(data.tables[EXPOSURES], banks, notes)
    elif LENDING not in banks:
        raise MissingFile(
            "This workbook also needs a file of exposures, or columns of each bank's total "
            f"{LENDING} and {BORROWING} beside its capital.",
            EXPOSURES,
        )
    elif BORROWING not in banks:
        tables[BANKS] = banks.assign(**{BORROWING: banks[LENDING]})
        notes.append(_NO_BORROWING)
    if ASSETS in banks:
        _require_room(tables[BANKS], tables.get(EXPOSURES))
    if HOLDINGS in data.tables:
        holdings = as_typed(data.tables[HOLDINGS], "Holdings").select_dtypes("number")
        holdings = _classes_only(without_summing_rows(holdings, notes), notes)
        holdings = holdings.rename(index=as_on_data(holdings.index, banks, HOLDINGS))
        if lacking := missing(banks.index, holdings.index):
            notes.append(_NO_HOLDINGS.about(names=lacking))
        tables[HOLDINGS] = holdings.rename_axis("Bank")
        roster = _classes(holdings, data.roster, notes)
    return replace(data, tables=tables, roster=roster).noting(notes)


def bank_names(data: StudyData) -> list[str]:
    return [*data.tables[BANKS].index]


def affordable_draws(data: StudyData) -> int:
    return usual_draws(len(data.tables[BANKS]))


def most_contagious(data: StudyData) -> str:
    banks, exposures = data.tables[BANKS], data.tables.get(EXPOSURES)
    if exposures is None:
        draws = cascade_draws(banks[LENDING], banks[BORROWING], banks[CAPITAL], rescale=True)
        return str(draws["Median contagion index"].idxmax())
    return str(default_cascade(exposures, banks[CAPITAL])["Contagion index"].idxmax())


def _balance_sheets(data: StudyData, notes: list[Note]) -> pd.DataFrame:
    table = as_typed(data.tables[BANKS], "Data").dropna(axis="columns", how="all")
    if unknown := missing(table.select_dtypes("number").columns, FIGURES):
        notes.append(_NO_ROLE.about(names=unknown, headers=FIGURES))
    found = positions(FIGURES, table.columns)
    table = table.iloc[:, [*found.values()]].set_axis([*found], axis=1).rename_axis("Bank")
    if CAPITAL not in table:
        raise InputError(f"Data needs a column headed {CAPITAL}. Add it.")
    if (OUTSIDE_ASSETS in table) != (OUTSIDE_DEBT in table):
        raise InputError(f"Clearing needs both {OUTSIDE_ASSETS} and {OUTSIDE_DEBT}. Add the other.")
    table = with_entered(without_summing_rows(table, notes), data.origin, notes)
    require_banks(table, [*found], data.notes)
    if failed := [*table.index[table[CAPITAL] <= 0]]:
        raise LeaveOutQuestion(
            f"{some_of(failed)} has no capital, and so has failed before any test. Correct its "
            "figure, or leave it out.",
            failed,
        )
    beside = {str(label): values for label, values in table.items()}
    for label, values in beside.items():
        notes += doubts_on_role(data, ROLES[label].role, values, beside)
    return table


def _require_room(banks: pd.DataFrame, exposures: pd.DataFrame | None) -> None:
    """Clearing takes outside assets and debts to be what total assets leave."""
    if exposures is None:
        lending, borrowing = banks[LENDING], banks[BORROWING]
    else:
        lending, borrowing = exposures.sum(axis=1), exposures.sum()
    is_short = (banks[ASSETS] < lending) | (banks[ASSETS] < banks[CAPITAL] + borrowing)
    if short := [*banks.index[is_short]]:
        raise LeaveOutQuestion(
            f"Total assets are less than interbank lending, or than capital and borrowing, for "
            f"{some_of(short)}. Give all amounts in one unit, correct them, or leave the bank out.",
            short,
        )


def _classes_only(holdings: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """FIRE_SALES would pass over the same columns, and its Note has any further doubt."""
    kept = classes_of_assets(figures_by_bank(holdings, "Holdings").fillna(0), []).columns
    if others := missing(holdings.columns, kept):
        notes.append(_NO_CLASS.about(names=others))
    return holdings[kept]


def _classes(holdings: pd.DataFrame, given: pd.DataFrame | None, notes: list[Note]) -> pd.DataFrame:
    """Each class's shock and depth. No market has a known depth, so any default is a stand-in."""
    depths = [float(f"{max(_FIRST_DEPTH * held, 1):.2g}") for held in holdings.sum()]
    roster = pd.DataFrame({FALL: _FIRST_FALL, DEPTH: depths}, holdings.columns.rename("Class"))
    typed = pd.DataFrame() if given is None else as_typed(given, "Inputs")
    known = {name_key(name): row for name, *row in typed.itertuples()}
    for name in roster.index:
        if row := known.get(name_key(name)):
            if len(row) != 2 or not all(isinstance(one, float) for one in row) or not row[1] > 0:
                raise InputError(f"{name} needs a fall in price, and the sales that take 1% off.")
            roster.loc[name] = [0.0 if pd.isna(row[0]) else row[0], row[1]]
    if unset := missing(roster.index, typed.index):
        wording = tr(
            "For fire sales, {names:10} started from stand-ins: a fall of 1%, and 1% more for each "
            "tenth of the banks' holdings sold."
        )
        notes.append(warning("stand-in-shocks", wording, names=unset))
    return roster
