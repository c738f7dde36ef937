"""A top-down stress test of banks' solvency and liquidity."""

from xlrisk.notation.wording import tr
from xlrisk.stress import columns as col
from xlrisk.stress import liquidity
from xlrisk.stress.scenario import KINDS
from xlrisk.stress.settings import Settings
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import (
    AS_OF,
    CURRENCY,
    EXPOSURES_SHEET,
    HIDE_NAMES,
    SHARE,
    About,
    DataSheet,
    Parameter,
    Roster,
    Study,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.stress import data, loading
from xlrisk_workbooks.studies.stress.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.stress.labels import scenario_name
from xlrisk_workbooks.studies.stress.outline import outline
from xlrisk_workbooks.studies.stress.rates import item_shown
from xlrisk_workbooks.studies.stress.sample import BANKS, sample
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS, number_formats

_RATIO = Number(0, 0.5)


def _setting(name: str, label: str, meaning: str, accepts: Number = SHARE) -> Parameter:
    shown = WHOLE_PERCENT if accepts is SHARE else PERCENT
    return Parameter(name, label, getattr(Settings(), name), accepts, meaning, shown)


STUDY = Study(
    name="stress",
    title=tr("Stress test of solvency and liquidity"),
    about=About(
        purpose=tr(
            "To say which banks would fall below their minimum capital ratio in a scenario, how "
            "much capital would restore them, and which would run out of cash. No share price is "
            "needed."
        ),
        method=(
            tr(
                "Each shock is applied to each bank's own loans and positions. In a scenario of a "
                "year or more, profit absorbs the losses first, and what is left after tax and "
                "dividends adds to capital. Losses on bonds and shares go straight to capital, and "
                "no loss earns a tax credit."
            ),
            tr(
                "The system's ratio is all the capital over all the risk-weighted assets. The "
                "capital needed adds up the banks' own shortfalls. Over several years, the worst "
                "is reported."
            ),
            tr(
                "Banks at or under the failure line, and those that the scenario names, fail "
                "together. Their lenders lose on their loans to them, and may fail in turn."
            ),
            tr(
                "A bank's breaking point is the least multiple of the scenario that brings it to "
                "its minimum."
            ),
            tr(
                "In the liquidity test, each item of funding loses a share of what is left every "
                "day. A bank survives the days before its liquid assets, less their haircuts, fall "
                "short."
            ),
        ),
        limits=(
            tr(
                "This is a what-if test. It says nothing of how likely a scenario is, and the "
                "three scenarios that the workbook starts with are examples."
            ),
            tr(
                "Only the capital rule and the cascade have an outside reference. On the European "
                "Banking Authority's 2021 test, the rule is optimistic by about a third of a point."
            ),
            tr(
                "Capital and the minimum must be of the same tier, and profit must be that of a "
                "whole year. The shocks to sectors, to all loans and to large borrowers overlap."
            ),
            tr(
                "Solvency and liquidity are tested apart, although each worsens the other. Islamic "
                "banks' investment accounts may share losses, which the test ignores."
            ),
        ),
        citation="",
    ),
    sheets=(
        DataSheet(
            BANKS,
            "Data",
            "The banks, one row each, with all amounts in one unit",
            {col.MINIMUM: PERCENT, col.DURATION: SHORT},
            is_dated=False,
            columns="roles",
        ),
        DataSheet(
            SCENARIOS,
            "Scenarios",
            "Scenarios: a row a shock, and a column a scenario",
            number_formats,
            is_dated=False,
            columns="",
            guide="A new size takes effect at once. Type 0 where a shock does not apply. To add a "
            "scenario or a shock, type it directly beside or under the table, and press Rebuild on "
            "Summary. In the row Year, 0 makes the shock instant, and 1 lets a year's profit "
            "absorb it. For further years, add columns on its right with the Year 2, 3 and so on, "
            "each under a header of its own. The shocks are: "
            f"{'; '.join(kind.syntax for kind in KINDS)}.",
        ),
        EXPOSURES_SHEET,
    ),
    roster=Roster(
        tr("Liquidity rates"),
        (tr("Item", "of a balance sheet"), tr("Kind"), tr("Rate"), tr("Speed")),
        "Each item is a column on Data. For a liability, Rate is the share that runs off each day. "
        "For an asset it is the haircut, and Speed is the share that can be sold each day. The "
        "rates that xlrisk starts with are illustrative. After adding an item, press Rebuild.",
        {liquidity.RATE: "0.0%", liquidity.SPEED: WHOLE_PERCENT},
        {liquidity.KIND: (liquidity.LIABILITY, liquidity.ASSET)},
        item_shown,
    ),
    parameters=(
        AS_OF,
        Parameter(
            "scenario",
            tr("Scenario"),
            data.last_scenario,
            data.scenario_names,
            tr("The one that the report describes. Its shocks are on Scenarios."),
            in_words=scenario_name,
        ),
        Parameter(
            "minimum",
            tr("Minimum capital ratio"),
            "",
            _RATIO,
            tr("For every bank. It must be of the same tier as the capital on Data."),
            PERCENT,
        ),
        HIDE_NAMES,
        _setting(
            "new_loan_provision",
            tr("Provision on new bad loans"),
            tr("The share of each new bad loan that is provided for."),
        ),
        _setting(
            "substandard_provision",
            tr("Provision on substandard"),
            tr("The share of a substandard loan that must be provided for."),
        ),
        _setting(
            "doubtful_provision",
            tr("Provision on doubtful"),
            tr("The share of a doubtful loan that must be provided for."),
        ),
        _setting(
            "loss_provision",
            tr("Provision on loss"),
            tr("The share of a loan classed as a loss that must be provided for."),
        ),
        _setting(
            "collateral_haircut",
            tr("Haircut on collateral"),
            tr("At 100%, collateral counts for nothing."),
        ),
        _setting(
            "borrower_lgd",
            tr("LGD of large borrowers"),
            tr("The loss given default on a loan to a large borrower."),
        ),
        _setting("tax_rate", tr("Tax"), tr("The tax on a year's profit after losses.")),
        _setting(
            "payout",
            tr("Payout"),
            tr("The share of profit after tax that is paid to shareholders."),
        ),
        _setting(
            "relief",
            tr("Relief"),
            tr("The risk-weighted assets that a unit of new provisions releases."),
        ),
        _setting(
            "failure_line",
            tr("Failure line"),
            tr("A bank fails when its ratio is at or under this."),
            _RATIO,
        ),
        _setting(
            "interbank_lgd",
            tr("Interbank loss rate"),
            tr("The share of a loan to a failed bank that is lost."),
        ),
        Parameter(
            "run_days",
            tr("Days of the run"),
            liquidity.DEFAULT_DAYS,
            Whole(1, liquidity.MOST_DAYS),
            tr("How long funding runs off in the liquidity test."),
            WHOLE,
        ),
        CURRENCY,
    ),
    options=loading.OPTIONS,
    sample=sample,
    load=loading.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
)
