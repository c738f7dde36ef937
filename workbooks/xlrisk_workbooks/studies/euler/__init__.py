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
)
from xlrisk_workbooks.studies.euler import data
from xlrisk_workbooks.studies.euler.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.euler.outline import outline
from xlrisk_workbooks.studies.euler.system import PREVIOUS_CLOSE, SAME_DAY

STUDY = Study(
    name="euler",
    title="Euler indicators and extreme dependence",
    about=About(
        purpose="To tell which listed banks add more to the system's worst losses than their own "
        "risk would suggest, and which tend to crash together.",
        method=(
            "Returns are daily log returns, with a bank's last price carried over days without a "
            "trade. A bank's loss is its return, with the sign changed, times its share of that "
            "day's market value, or of the previous close's if Inputs says so. The system's loss "
            "is the sum.",
            "A bank's systemic-risk indicator (SRI) is its share of the banks' stand-alone risks "
            "less its Euler share of the system's risk. Negative means systemic, and the "
            "indicators sum to zero. Risk is measured by TVaR and by expectile.",
            "Tail dependence is the chance that one series has an extreme loss given that another "
            "has. It comes from the copula with the best AIC among eight families, fitted to the "
            "ranks of the losses by maximum likelihood.",
            "Intervals come from resampling blocks of whole days (a stationary bootstrap).",
        ),
        limits=(
            "Share prices show only listed banks, and only what the market knows.",
            "The indicator is relative and grows with size: it ranks the banks within this system, "
            "and does not say whether the system is safe.",
            "The whole-period indicators use only days on which every ranked bank has a price, so "
            "a late listing shortens them. A bank that has failed is not ranked, and is in the "
            "rolling indicators for as long as it traded.",
            "A thinly traded share looks calmer and less connected than it is.",
            "Share counts are held fixed over the period, unless market values are given by date.",
        ),
        citation="Said, K., El Qalli, Y. and Fadlallah, A. (2023). Quantifying systemic risk in "
        "Morocco's banking system using Euler indicators and extreme dependence. Cogent Business "
        "& Management 10(3), 2278256. Tables and figures are numbered as in the paper.",
    ),
    sheets=(DataSheet(PRICES, "Data", "Daily closing prices", are_prices=True), VALUES_SHEET),
    roster=Roster(
        "Share counts",
        ("Bank", data.SHARES),
        "They set the banks' weights. Leave them all blank for equal weights. For a bank that you "
        "add on Data, add a row here before pressing Rebuild.",
        {data.SHARES: styles.WHOLE},
    ),
    parameters=(
        ALPHA,
        Parameter(
            "tolerance",
            "Tolerance",
            DEFAULT_TOLERANCE,
            SHARE,
            'How far below zero an indicator may be and still be "within tolerance".',
            styles.PERCENT,
        ),
        Parameter(
            "bank",
            "Bank in focus",
            lambda loaded: bank_names(loaded)[0],
            bank_names,
            "Shown in Figures 2 and 7.",
            is_view=True,
        ),
        Parameter(
            "window",
            "Rolling window, in days",
            lambda loaded: min(YEAR, max(len(loaded.tables[PRICES]) // 2, 20)),
            Whole(20, 5000),
            "For the indicators through time only. 252 is a trading year.",
            sizes_tables=True,
            is_view=True,
        ),
        Parameter(
            "strong_link",
            "Strong tail dependence",
            lambda loaded: data.link_threshold(loaded, 0.2, links_a_bank=1),
            SHARE,
            "From this value up, a link is drawn thick in Figure 3.",
            styles.SHORT,
            is_view=True,
        ),
        Parameter(
            "weak_link",
            "Weakest tail dependence drawn",
            lambda loaded: data.link_threshold(loaded, 0.05, links_a_bank=3),
            SHARE,
            "Below this value, Figure 3 draws no link.",
            styles.SHORT,
            is_view=True,
        ),
        Parameter(
            "weighting",
            "Market values that weigh a day's returns",
            SAME_DAY,
            (SAME_DAY, PREVIOUS_CLOSE),
            "The paper uses the same day's market values. A bank that has just crashed then gets a "
            "small weight, so the system's loss is understated. The previous close avoids that.",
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
