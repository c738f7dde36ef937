"""A one-page monitor: today's banks on every measure, with how sure the order is."""

from xlrisk.estimation.samples import YEAR
from xlrisk.srisk.shortfall import DEFAULT_K
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import (
    ALPHA,
    CURRENCY,
    DAY,
    LEVEL,
    LIABILITIES_SHEET,
    PRICES,
    SEED,
    SHARE,
    VALUES_SHEET,
    About,
    DataSheet,
    Parameter,
    Study,
    draws_parameter,
    styles,
    tr,
)
from xlrisk_workbooks.studies.monitor import data
from xlrisk_workbooks.studies.monitor.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.monitor.outline import outline
from xlrisk_workbooks.studies.monitor.sample import sample

STUDY = Study(
    name="monitor",
    title=tr("Systemic-risk monitor"),
    about=About(
        purpose=tr(
            "To show which of today's banks are fragile and which would hurt the others, "
            "how much of that order is real, what has changed, and how stressed the system is."
        ),
        method=(
            tr(
                "Returns are daily log returns, with a bank's last price carried over days without "
                "a trade. Today's banks are those that still trade and have a year of prices. The "
                "system is their mean return, weighted by market value at the previous close. "
                "Without market values, each bank is measured against the mean return of the other "
                "banks."
            ),
            tr(
                "Each bank is measured on the latest window of days, and on a window of the same "
                "length that ends on the chosen date. The Measures sheet says what each measure "
                "asks."
            ),
            tr(
                "Fragility is what would happen to the bank itself, whatever its size: MES, and "
                "distance to default or, without liabilities, its own tail loss. Impact is what it "
                "would do to the rest: the other measures. Each is the rank of the bank's mean "
                "rank on its measures."
            ),
            tr(
                "Intervals and ranges of ranks come from resampling runs of whole days (a "
                "stationary bootstrap). A bank leads by more than chance would explain when it is "
                "significantly above every other, allowing for the number of pairs compared."
            ),
            tr(
                "The stress charts and the track record use every series for as long as it was "
                "listed. The backtest renews its estimates every 63 days, over at most the last "
                "three years."
            ),
        ),
        limits=(
            tr("Share prices show only listed banks, and only what the market knows."),
            tr(
                "The two rankings weigh their measures alike, though these overlap, and have no "
                "interval. They compare the banks: some rank first even when all are sound. "
                "Granger links count only when one pair in ten is linked, which is twice what "
                "chance gives."
            ),
            tr(
                "Impact is inferred from prices that move together, and sees no loan between "
                "banks. The track record cannot test it, and dates liabilities before they were "
                "published."
            ),
            tr(
                "Where calm and stormy spells last for years, the intervals of MES and ΔCoVaR are "
                "widened but may still fall short: a window that holds no crisis cannot tell what "
                "one would do."
            ),
            tr(
                "Tail dependence here is the estimate that fits no copula. It is above zero for "
                "any banks that move together, so read its order rather than its level."
            ),
            tr("A thinly traded share looks calmer and less connected than it is."),
        ),
        citation=tr(
            "The monitor follows no single study; Published lists each measure's source. On the "
            "noise in such rankings, see Danielsson, James, Valenzuela and Zer (2016), and Hurlin, "
            "Laurent, Quaedvlieg and Smeekes (2017)."
        ),
    ),
    sheets=(
        DataSheet(PRICES, "Data", tr("Daily closing prices"), are_prices=True),
        VALUES_SHEET,
        LIABILITIES_SHEET,
    ),
    parameters=(
        ALPHA,
        Parameter(
            "since",
            tr("Compare with"),
            data.usual_comparison,
            DAY,
            tr(
                "The date for which today's banks are measured again, to show how each has "
                "changed. It is the date of the last report, or else a year back, unless you type "
                "another."
            ),
            styles.DATE,
            is_view=True,
            moves_on=True,
        ),
        Parameter(
            "window",
            tr("Window, in days"),
            data.usual_window,
            Whole(data.SHORTEST_WINDOW, 10_000),
            tr(
                "The days on which the banks are ranked; 756 is three years. More days separate "
                "the banks better, and say less about today."
            ),
            styles.WHOLE,
            sizes_tables=True,
        ),
        Parameter(
            "stress_window",
            tr("Window for system-wide stress, in days"),
            lambda loaded: min(YEAR, data.usual_window(loaded)),
            Whole(20, 10_000),
            tr("For the absorption ratio and the spillover index through time."),
            styles.WHOLE,
            sizes_tables=True,
        ),
        Parameter(
            "joint_level",
            tr("Level of the CoVaR backtest"),
            0.9,
            LEVEL,
            tr("At 90%, one day in 100 should be a joint exception. Higher levels leave too few."),
            styles.PERCENT,
        ),
        Parameter(
            "capital_ratio",
            tr("Capital ratio (k)"),
            DEFAULT_K,
            SHARE,
            tr("SRISK takes this share of assets as the capital that a bank needs."),
            styles.PERCENT,
        ),
        Parameter(
            "riskfree",
            tr("Risk-free rate"),
            0.0,
            Number(-0.5, 0.5),
            tr("Distance to default uses this yearly rate."),
            styles.PERCENT,
        ),
        Parameter(
            "fall",
            tr("Loss that marks a falling market"),
            0.1,
            SHARE,
            tr("The track record counts a half-year as falling if the banks together lose more."),
            styles.PERCENT,
            is_view=True,
        ),
        CURRENCY,
        draws_parameter(500),
        SEED,
    ),
    options=data.OPTIONS,
    sample=sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
    former_samples=(lambda: sample(catches=0.7),),
)
