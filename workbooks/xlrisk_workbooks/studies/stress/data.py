"""The stress workbook's tables, loaded or pasted: checked against what the scenarios need."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from xlrisk.banks.names import not_found
from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.names import missing
from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.roles import stress_test as roles
from xlrisk.safeguards.limits import check_work
from xlrisk.stress.columns import ASSETS, CAPITAL, MINIMUM, RWA, BankColumns, key_of, role_of
from xlrisk.stress.needs import columns_needed
from xlrisk.stress.scenario import FAILS
from xlrisk.stress.settings import Settings
from xlrisk_workbooks.kit import StudyData
from xlrisk_workbooks.loading.bank_tables import as_typed, require_banks, without_summing_rows
from xlrisk_workbooks.loading.cautions import declare_caution, found_anew
from xlrisk_workbooks.loading.entered_figures import with_entered
from xlrisk_workbooks.loading.exposure_tables import EXPOSURES, square_exposures
from xlrisk_workbooks.loading.questions import MissingFile, NameQuestion
from xlrisk_workbooks.loading.role_doubts import doubts_on_role
from xlrisk_workbooks.loading.sources import NOT_USED, SeriesRow, Sources
from xlrisk_workbooks.studies.stress import rates, scenarios
from xlrisk_workbooks.studies.stress.sample import BANKS, sample
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS

MOST_COLUMNS = 100

_LEVERAGE = declare_caution(
    "leverage-ratio",
    tr(
        "Total assets stand in for risk-weighted assets, so every ratio here is a leverage ratio, "
        "and the minimum must be a leverage ratio too."
    ),
    found_anew,
)
_LABELS = {key_of(role.label): role.label for role in roles.ROLES}


def prepare(data: StudyData) -> StudyData:
    notes: list[Note] = []
    banks = _banks(data, notes)
    shocks, roster = assumptions_for(banks, data.tables.get(SCENARIOS), data.roster)
    needed = columns_in_use(banks, shocks, roster)
    banks = banks.assign(**with_entered(banks[needed], data.origin, notes))
    require_banks(banks, needed, data.notes)
    if roster is not None:
        spelt = {key_of(header): header for header in banks}
        roster = roster.rename(index=lambda item: spelt.get(key_of(item), item))
    tables = {BANKS: banks, SCENARIOS: shocks}
    if EXPOSURES in data.tables:
        tables[EXPOSURES] = square_exposures(data.tables[EXPOSURES], banks, notes)
    _require_failing_banks(tables)
    if ASSETS in banks:
        notes += doubts_on_role(data, roles.SIZE, banks[ASSETS], {RWA: banks[RWA]})
        notes += [_LEVERAGE] if banks[ASSETS].equals(banks[RWA]) else []
    origin = _with_uses(data.origin, banks.columns, needed)
    return replace(data, tables=tables, roster=roster, origin=origin).noting(notes)


def assumptions_for(
    banks: pd.DataFrame, shocks: pd.DataFrame | None, roster: pd.DataFrame | None
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """The scenarios and the liquidity rates. Those of the sample give way to ones that fit."""
    shipped = sample()
    shocks = None if shocks is None else scenarios.tidied(shocks)
    if shocks is None or shocks.equals(shipped.tables[SCENARIOS]):
        shocks = scenarios.example_scenarios(banks)
    roster = None if roster is None or roster.empty else rates.tidied(roster)
    if roster is None or roster.equals(shipped.roster):
        roster = rates.example_rates(banks)
    return shocks, roster


def columns_in_use(
    banks: pd.DataFrame, shocks: pd.DataFrame, roster: pd.DataFrame | None
) -> list[str]:
    """The headers of the columns that must be whole. One that the banks lack is asked about."""
    columns = BankColumns(banks)
    needed = {label: "The report" for label in (MINIMUM, ASSETS) if label in columns}
    try:
        for _, scenario in scenarios.each_scenario(shocks):
            needed |= columns_needed(columns, scenario, Settings())
        if roster is not None and rates.can_be_tested(roster):
            needed |= dict.fromkeys(roster.index, "The list of liquidity rates")
        headers = {columns.header(label, needed_by) for label, needed_by in needed.items()}
    except MismatchError as refusal:
        spare = [one for one in banks if key_of(one) not in {*_LABELS, *map(key_of, needed)}]
        raise (NameQuestion(str(refusal), spare) if spare else refusal) from None
    return [header for header in banks if header in headers]


def scenario_names(data: StudyData) -> list[str]:
    return [*scenarios.columns_by_scenario(data.tables[SCENARIOS])]


def last_scenario(data: StudyData) -> str:
    return scenario_names(data)[-1]


def _banks(data: StudyData, notes: list[Note]) -> pd.DataFrame:
    table = as_typed(data.tables[BANKS], "Data").rename_axis("Bank")
    check_work("The number of columns on Data", table.shape[1], MOST_COLUMNS, "Leave some out.")
    table = table.rename(columns=lambda header: _LABELS.get(key_of(header), header))
    for label in missing((CAPITAL, RWA), table.columns):
        raise InputError(f"Data needs a column headed {label}. Add it.")
    for header in table.columns[table.columns.duplicated()]:
        raise InputError(f"Data has two columns for {header}. Keep one of them.")
    return without_summing_rows(table, notes)


def _with_uses(origin: Sources, headers: pd.Index, in_use: Sequence[str]) -> Sources:
    """The scenarios decide whether a column without a role is used, and they may have changed."""

    def settled(row: SeriesRow) -> SeriesRow:
        is_ours = key_of(row.name) in _LABELS
        if is_ours or row.name not in headers or row.taken_as not in (NOT_USED, row.name):
            return row
        return replace(
            row, taken_as=row.name if row.name in in_use or role_of(row.name) else NOT_USED
        )

    return replace(origin, series=tuple(map(settled, origin.series)))


def _require_failing_banks(tables: Mapping[str, pd.DataFrame]) -> None:
    named = [
        shock.subject
        for _, scenario in scenarios.each_scenario(tables[SCENARIOS])
        for shock in scenario.of_kind(FAILS)
    ]
    for stranger in missing(named, tables[BANKS].index):
        raise MismatchError(f"On Scenarios: {not_found(stranger, [*tables[BANKS].index], 'Data')}")
    if named and EXPOSURES not in tables:
        raise MissingFile(
            "A scenario names a bank that fails, so this workbook also needs a file of exposures.",
            EXPOSURES,
        )
