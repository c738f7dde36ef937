"""Top-down stress tests of solvency and liquidity."""

from typing import Annotated

from xlrisk import stress
from xlrisk.stress.liquidity import DEFAULT_DAYS, MOST_DAYS
from xlrisk_udfs.kinds import Table, Whole
from xlrisk_udfs.kinds.banks import Exposures, HeadedTable, Records
from xlrisk_udfs.kinds.stress import Minimum, Scenario, StressedBanks, StressSettings
from xlrisk_udfs.registry import Exemptions, worksheet_function

_ANY_LENGTH: Exemptions = {
    "last row lost": "The table of banks does not say how long it should be."
}


@worksheet_function(
    "Stress tests",
    {
        **_ANY_LENGTH,
        "transposed": "Rows lend by convention. Nothing in bare exposures shows the direction.",
    },
)
def stress_test(
    banks: StressedBanks,
    scenario: Scenario,
    minimum: Minimum | None = None,
    settings: StressSettings | None = None,
    exposures: Exposures | None = None,
) -> Table:
    """Each bank's capital ratio before and after a scenario, what each cause takes from it, and
    the capital that would restore its minimum. The last row is the system.

    The shocks are: Missing provisions, Downgrade, Largest borrowers, NPL growth, Performing loans
    turning bad, Sector: name, FX loans turning bad, Loss rate: column, Rate change, Bonds at cost
    sold, Foreign currency rise, Share price fall, Profit fall, RWA growth and Fails: bank. The
    manual's page on stress tests gives the columns that each needs, and the settings.

    A loss is a negative part, and the parts add up to the change in the ratio. Over several years,
    each row shows the year of its lowest ratio. A blank, an unknown shock or a missing column is an
    error, and is never taken for zero.

    Args:
        exposures: The loans between the banks, as DEFAULT_CASCADE takes them. Banks that fail then
            pass losses on to their lenders. If omitted, no contagion is counted.
    """
    return stress.stress_test(banks, scenario, minimum, settings, exposures)


@worksheet_function("Stress tests", _ANY_LENGTH)
def stress_path(
    banks: StressedBanks,
    scenario: Scenario,
    minimum: Minimum | None = None,
    settings: StressSettings | None = None,
) -> Table:
    """Each bank's capital ratio at the end of each year of a scenario, with its lowest ratio, the
    year of that, and its largest shortfall. The last row is the system.

    Stocks carry over from year to year, and each year's shock is a further one. No contagion is
    counted. The shocks are those of STRESS_TEST.
    """
    return stress.stress_path(banks, scenario, minimum, settings)


@worksheet_function("Stress tests", _ANY_LENGTH)
def breaking_point(
    banks: StressedBanks,
    scenario: Scenario,
    minimum: Minimum | None = None,
    settings: StressSettings | None = None,
) -> Table:
    """The least multiple of a scenario that brings each bank to its minimum capital ratio, the loss
    at that point, and the order in which the banks break.

    A multiple under 1 means that the scenario itself is enough. It is 0 for a bank that is already
    below, and #N/A for one that never gets there. The count of largest borrowers and named failures
    are not scaled, and shares stop at 100%. No contagion is counted.
    """
    return stress.breaking_point(banks, scenario, minimum, settings)


@worksheet_function(
    "Stress tests", {"last row lost": "Neither banks nor rates says how long it should be."}
)
def liquidity_stress(
    banks: HeadedTable,
    rates: Records,
    days: Annotated[int, Whole(1, MOST_DAYS, "The length of the run.")] = DEFAULT_DAYS,
) -> Table:
    """Whether each bank can raise enough cash to meet a run on its funding, how many days it
    survives, and the cash that it lacks. The last row is the system.

    Each day, a liability loses its rate of what is left. An asset raises its value less its
    haircut, and its speed is the share of what is left that can be sold each day. Cash raised,
    Outflow and Cover are those of the last day, and Shortfall is the largest on any day.

    Args:
        banks: A row a bank, with a column for each item of rates. All amounts are in one unit.
        rates: A row for each column of banks to use, under the headers Item, Kind ("liability" or
            "asset"), Rate (the daily run-off, or the haircut) and optionally Speed (100% if blank).
    """
    return stress.liquidity_stress(banks, rates, days)
