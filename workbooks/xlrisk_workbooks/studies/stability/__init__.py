"""The aggregate financial stability index (Dehmej and Mikou), with the ECB's CISS beside it."""

from xlrisk.stability.indices import CISS_SMOOTHING, DEFAULT_START, IASF_SMOOTHING
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import ENDS_ANY_TIME, About, DataSheet, Parameter, Roster, Study, tr
from xlrisk_workbooks.kit.styles import SHORT
from xlrisk_workbooks.studies.srisk.published import CITATION
from xlrisk_workbooks.studies.stability import data, paper
from xlrisk_workbooks.studies.stability.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.stability.outline import outline
from xlrisk_workbooks.studies.stability.sample import sample

_SMOOTHING = Number(0.01, 0.999)

STUDY = Study(
    name="stability",
    title=tr("Aggregate financial stability index"),
    about=About(
        purpose=tr(
            "To sum up many macroeconomic and financial indicators in one index of stress, "
            "from 0 to 1, and to show which part of the system it comes from."
        ),
        method=(
            tr(
                "Each indicator is turned so that higher means more stress, and scaled from 0 to 1 "
                "over its own history."
            ),
            tr(
                "Within its group, an indicator weighs as much as it moves with GDP growth: the "
                "size of its regression slope, over the sum of those in the group. A sub-index is "
                "the group's weighted mean."
            ),
            tr(
                "The index (IASF) combines the sub-indices as a portfolio's variance combines "
                "volatilities, with correlations that follow the recent past. It is highest when "
                "several groups are stressed at once."
            ),
            tr(
                "CISS, the ECB's form (Holló, Kremer and Lo Duca 2012), ranks each value among "
                "those known at the time and takes plain means. Here its groups count equally."
            ),
        ),
        limits=(
            tr(
                "By default the IASF's scales and weights use the whole sample, so each new "
                "quarter revises its past. Inputs can scale it on past data only. CISS's past "
                "never changes."
            ),
            tr(
                "The index compares a country with its own history. It has no threshold for a "
                "crisis, and does not compare countries."
            ),
            tr(
                "An indicator with a trend always looks most, or least, stressed at the end. A "
                "growth rate or a gap from trend serves better."
            ),
            tr("Where an indicator has a gap, the rest of its group stands in for it."),
        ),
        citation=CITATION,
    ),
    sheets=(
        DataSheet(
            data.INDICATORS,
            "Data",
            tr("Indicators, one row a period"),
            exempt={
                **ENDS_ANY_TIME,
                "growth for level": "Levels and growth rates serve alike as indicators.",
            },
        ),
    ),
    roster=Roster(
        tr("Indicators"),
        (paper.INDICATOR, paper.GROUP, paper.SIGN),
        "The sign is 1 if a higher value means more stress, and -1 if it means less. Signs and "
        "groups take effect at once. After adding or removing a group, or an indicator (here and "
        "on Data), press Rebuild. A row here without a column on Data is not used.",
        {paper.SIGN: "+0;-0"},
        {paper.SIGN: (1, -1)},
        lambda name: paper.indicator_shown(paper.group_shown(name)),
    ),
    parameters=(
        Parameter(
            "gdp",
            tr("GDP growth"),
            data.gdp_indicator,
            data.indicator_names,
            tr("The indicator that sets the weights."),
            in_words=paper.indicator_shown,
        ),
        Parameter(
            "scaling",
            tr("Scaling"),
            "minmax",
            ("minmax", "ecdf"),
            tr("minmax, the paper's, is linear from lowest to highest; ecdf goes by rank."),
        ),
        Parameter(
            "smoothing",
            tr("Smoothing of the correlations"),
            IASF_SMOOTHING,
            _SMOOTHING,
            tr("The share kept from one period to the next."),
            SHORT,
        ),
        Parameter(
            "start",
            tr("Opening periods"),
            DEFAULT_START,
            Whole(2, 5000),
            tr("They give the starting values; 12 quarters in the paper."),
        ),
        Parameter(
            "ciss_smoothing",
            tr("Smoothing in CISS"),
            CISS_SMOOTHING,
            _SMOOTHING,
            tr("The ECB's value, which it chose for weekly data. It does not affect the IASF."),
            SHORT,
        ),
        Parameter(
            "scale_on",
            tr("Data that set the scale"),
            "all",
            ("all", "past"),
            tr(
                "With all, the paper's method, new data revise the IASF's past. With past, each "
                "period uses only the data up to then. The latest period is the same in both."
            ),
        ),
    ),
    key_figures=KEY_FIGURES,
    options=data.OPTIONS,
    sample=sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
)
