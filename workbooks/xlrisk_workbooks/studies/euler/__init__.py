"""Euler indicators and extreme dependence (Said, El Qalli and Fadlallah 2023)."""

from xlrisk.estimation.samples import YEAR
from xlrisk.euler.indicators import DEFAULT_TOLERANCE
from xlrisk_udfs.kinds.single import Whole
from xlrisk_workbooks.kit import (
    ALPHA,
    PRICES,
    SEED,
    SHARE,
    VALUES_SHEET,
    About,
    DataSheet,
    Parameter,
    Roster,
    Study,
    bank_names,
    draws_parameter,
    styles,
    tr,
)
from xlrisk_workbooks.studies.euler import data
from xlrisk_workbooks.studies.euler.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.euler.outline import outline
from xlrisk_workbooks.studies.euler.system import PREVIOUS_CLOSE, SAME_DAY

STUDY = Study(
    name="euler",
    title=tr("Euler indicators and extreme dependence"),
    about=About(
        purpose=tr(
            "To tell which listed banks add more to the system's worst losses than their own "
            "risk would suggest, and which tend to crash together."
        ),
        method=(
            tr(
                "Returns are daily log returns, with a bank's last price carried over days without "
                "a trade. A bank's loss is its return, with the sign changed, times its share of "
                "that day's market value, or of the previous close's if Inputs says so. The "
                "system's loss is the sum."
            ),
            tr(
                "A bank's systemic-risk indicator (SRI) is its share of the banks' stand-alone "
                "risks less its Euler share of the system's risk. Negative means systemic, and the "
                "indicators sum to zero. Risk is measured by TVaR and by expectile."
            ),
            tr(
                "Tail dependence is the chance that one series has an extreme loss given that "
                "another has. It comes from the copula with the best AIC among eight families, "
                "fitted to the ranks of the losses by maximum likelihood."
            ),
            tr("Intervals come from resampling blocks of whole days (a stationary bootstrap)."),
        ),
        limits=(
            tr("Share prices show only listed banks, and only what the market knows."),
            tr(
                "The indicator is relative and grows with size: it ranks the banks within this "
                "system, and does not say whether the system is safe."
            ),
            tr(
                "The whole-period indicators use only days on which every ranked bank has a price, "
                "so a late listing shortens them. A bank that has failed is not ranked, and is in "
                "the rolling indicators for as long as it traded."
            ),
            tr("A thinly traded share looks calmer and less connected than it is."),
            tr(
                "Share counts are held fixed over the period, unless market values are given by "
                "date."
            ),
        ),
        citation=tr(
            "Said, K., El Qalli, Y. and Fadlallah, A. (2023). Quantifying systemic risk in "
            "Morocco's banking system using Euler indicators and extreme dependence. Cogent "
            "Business & Management 10(3), 2278256. The workbook's tables and figures are numbered "
            "as in the paper."
        ),
    ),
    sheets=(DataSheet(PRICES, "Data", tr("Daily closing prices"), are_prices=True), VALUES_SHEET),
    roster=Roster(
        tr("Share counts"),
        (tr("Bank"), tr("Shares", "a number of shares")),
        "They set the banks' weights. Leave them all blank for equal weights. For a bank that you "
        "add on Data, add a row here before pressing Rebuild.",
        {data.SHARES: styles.WHOLE},
    ),
    parameters=(
        ALPHA,
        Parameter(
            "tolerance",
            tr("Tolerance"),
            DEFAULT_TOLERANCE,
            SHARE,
            tr('How far below zero an indicator may be and still be "within tolerance".'),
            styles.PERCENT,
        ),
        Parameter(
            "bank",
            tr("Bank in focus"),
            lambda loaded: bank_names(loaded)[0],
            bank_names,
            tr("Shown in Figures 2 and 7."),
            is_view=True,
        ),
        Parameter(
            "window",
            tr("Rolling window, in days"),
            lambda loaded: min(YEAR, max(len(loaded.tables[PRICES]) // 2, 20)),
            Whole(20, 5000),
            tr("For the indicators through time only. 252 is a trading year."),
            sizes_tables=True,
            is_view=True,
        ),
        Parameter(
            "strong_link",
            tr("Strong tail dependence"),
            lambda loaded: data.link_threshold(loaded, 0.2, links_a_bank=1),
            SHARE,
            tr("From this value up, a link is drawn thick in Figure 3."),
            styles.SHORT,
            is_view=True,
        ),
        Parameter(
            "weak_link",
            tr("Weakest tail dependence drawn"),
            lambda loaded: data.link_threshold(loaded, 0.05, links_a_bank=3),
            SHARE,
            tr("Below this value, Figure 3 draws no link."),
            styles.SHORT,
            is_view=True,
        ),
        Parameter(
            "weighting",
            tr("Market values that weigh a day's returns"),
            SAME_DAY,
            (SAME_DAY, PREVIOUS_CLOSE),
            tr(
                "The paper uses the same day's market values. A bank that has just crashed then "
                "gets a small weight, so the system's loss is understated. The previous close "
                "avoids that."
            ),
        ),
        draws_parameter(1000),
        SEED,
    ),
    options=data.OPTIONS,
    sample=data.sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
)
