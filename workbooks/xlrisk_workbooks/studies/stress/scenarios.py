"""The table on Scenarios: the examples that it starts with, and the scenarios that it holds."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import pandas as pd

from xlrisk.banks.names import require_distinct
from xlrisk.errors import InputError, OutOfRangeError, XlriskError
from xlrisk.roles import stress_test as roles
from xlrisk.safeguards.limits import check_work
from xlrisk.stress.columns import PROFIT, BankColumns, role_of
from xlrisk.stress.needs import columns_needed
from xlrisk.stress.scenario import MOST_YEARS, YEAR, Scenario, is_year, scenario_from, shock_named
from xlrisk.stress.settings import Settings
from xlrisk_workbooks.kit.styles import WHOLE
from xlrisk_workbooks.loading.bank_tables import as_typed

SCENARIOS = "scenarios"
MOST_SCENARIOS, MOST_SHOCKS = 10, 60

_SIZE = "0.0#%"
_SEVERITIES = ("Mild", "Moderate", "Severe")
_ON_LOANS = {
    "Missing provisions": (1, 1, 1),
    "Downgrade": (0.25, 0.5, 1),
    "Largest borrowers": (0, 0, 1),
    "NPL growth": (0.15, 0.3, 0.5),
    "Performing loans turning bad": (0.01, 0.025, 0.05),
    "FX loans turning bad": (0.02, 0.05, 0.1),
}
_ON_A_SECTOR = (0.02, 0.05, 0.1)
_WITHOUT_LOANS = {"Loss rate: RWA": (0.005, 0.01, 0.02)}
_ON_THE_REST = {
    "Rate change": (0.01, 0.015, 0.02),
    "Bonds at cost sold": (0, 0.25, 0.5),
    "Foreign currency rise": (0.05, 0.1, 0.2),
    "Share price fall": (0.1, 0.25, 0.4),
    "RWA growth": (0, 0.02, 0.05),
}
_OVER_A_YEAR = {"Profit fall": (0.1, 0.25, 0.5)}


def example_scenarios(banks: pd.DataFrame) -> pd.DataFrame:
    """Three severities, with each shock for which the banks have the columns."""
    columns, has_profit = BankColumns(banks), PROFIT in banks
    sectors = banks[[one for one in banks if role_of(one) is roles.SECTOR]].sum()
    on_sectors = {
        _sector_shock(name): _ON_A_SECTOR if name == sectors.idxmax() else (0, 0, 0)
        for name in sectors.index
    }
    on_loans, on_the_rest = (
        {shock: sizes for shock, sizes in group.items() if _fits(shock, columns)}
        for group in (_ON_LOANS | on_sectors, _ON_THE_REST)
    )
    rows = {
        YEAR: (int(has_profit),) * len(_SEVERITIES),
        **(on_loans or _WITHOUT_LOANS),
        **on_the_rest,
        **(_OVER_A_YEAR if has_profit else {}),
    }
    return pd.DataFrame.from_dict(rows, "index", float, [*_SEVERITIES]).rename_axis("Shock")


def is_example(table: pd.DataFrame, name: str, banks: pd.DataFrame) -> bool:
    """Whether a scenario has only sizes of ours, however many of its rows have been deleted."""
    examples = example_scenarios(banks)
    sizes = table[name][table[name] != 0]
    return name in examples and sizes.eq(examples[name].reindex(sizes.index)).all()


def tidied(given: pd.DataFrame) -> pd.DataFrame:
    """As typed or loaded, with the row of years first."""
    require_distinct(given.columns, "the header of Scenarios")
    # A scenario may be called 2008, which the reader would not take for a header.
    headers = {f"Scenario {at}": str(header) for at, header in enumerate(given.columns)}
    table = as_typed(given.set_axis([*headers], axis=1).rename_axis("Shock"), "Scenarios")
    table = table.rename(columns=headers)
    for name in table.select_dtypes(exclude="number"):
        raise InputError(f'The scenario "{name}" holds text. Type each shock\'s size as a number.')
    marks = table.index.map(is_year).to_numpy(bool)
    if marks.all() or not table.shape[1]:
        raise InputError("Scenarios needs a row for each shock, and a column for each scenario.")
    if marks.sum() > 1:
        raise InputError(f"Scenarios has two rows called {YEAR}. Keep one of them.")
    years = table[marks].to_numpy() if marks.any() else 0.0
    table = pd.concat([pd.DataFrame(years, [YEAR], table.columns), table[~marks]])
    check_work("The number of shocks", len(table) - 1, MOST_SHOCKS, "Leave some out.")
    count = len(columns_by_scenario(table))
    check_work("The number of scenarios", count, MOST_SCENARIOS, "Leave some out.")
    return table.rename_axis("Shock")


def columns_by_scenario(table: pd.DataFrame) -> dict[str, list[int]]:
    """A column whose year is 2 or more continues the scenario on its left."""
    scenarios: dict[str, list[int]] = {}
    years = table.loc[YEAR].tolist()
    for at, (header, year) in enumerate(zip(table.columns, years, strict=True)):
        if year in (0, 1):
            scenarios[header] = [at]
        elif at and year == years[at - 1] + 1 <= MOST_YEARS:
            scenarios[[*scenarios][-1]].append(at)
        else:
            typed = "blank" if pd.isna(year) else f"{year:g}"
            raise OutOfRangeError(
                f'The {YEAR} of "{header}" on Scenarios is {typed}. Type 0 for an instant shock, 1 '
                "for a scenario's first year, or the number of the year that follows the column on "
                f"its left, up to {MOST_YEARS}."
            )
    return scenarios


def number_formats(table: pd.DataFrame) -> dict[str, str]:
    """By row. In a cell that shows percentages, Excel would read a count of 1 as 1%."""
    formats = {"*": _SIZE}
    for name in table.index:
        with suppress(InputError):
            if is_year(name) or shock_named(name).kind.is_count:
                formats[name] = WHOLE
    return formats


def each_scenario(table: pd.DataFrame) -> Iterator[tuple[str, Scenario]]:
    for name, columns in columns_by_scenario(table).items():
        try:
            yield name, scenario_from(_sizes(table, columns))
        except XlriskError as refusal:
            raise type(refusal)(f'On Scenarios, under "{name}": {refusal}') from None


def _sizes(table: pd.DataFrame, columns: Sequence[int]) -> pd.DataFrame:
    own = table.iloc[:, columns]
    return own if own.loc[YEAR].any() else own.drop(YEAR)


def _sector_shock(header: str) -> str:
    return f"{roles.SECTOR.label}: {header.strip()[len(roles.SECTOR.label) :].lstrip(' :_-')}"


def _fits(shock: str, banks: BankColumns) -> bool:
    size = 1 if shock == "Largest borrowers" else 0.01
    with suppress(XlriskError):
        needed = columns_needed(banks, scenario_from({shock: size}), Settings())
        return all(label in banks for label in needed)
    return False
