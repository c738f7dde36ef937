"""Where the cycle stands: the credit gap with its buffer guide, and growth at risk."""

from dataclasses import replace

from xlrisk.cycle.credit import HIGH, LOW, MIN_ROWS, SMOOTHING
from xlrisk.cycle.pairs import HORIZON
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import ALPHA, ENDS_ANY_TIME, About, DataSheet, Parameter, Study, tr
from xlrisk_workbooks.kit.styles import WHOLE
from xlrisk_workbooks.studies.cycle import data
from xlrisk_workbooks.studies.cycle.checks import LONGEST_HORIZON
from xlrisk_workbooks.studies.cycle.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.cycle.outline import outline
from xlrisk_workbooks.studies.cycle.sample import sample

_POINTS = Number(-100, 100)

STUDY = Study(
    name="cycle",
    title=tr("The credit gap and growth at risk"),
    about=About(
        purpose=tr(
            "To guide the countercyclical capital buffer, and to say what today's financial "
            "conditions mean for growth."
        ),
        method=(
            tr(
                "The gap is credit over the last four quarters' nominal GDP, less a "
                "Hodrick-Prescott trend fitted in each quarter to the data up to then, as at the "
                "BIS. The buffer guide rises in a straight line from 0 to 2.5% between the two "
                "gaps on Inputs."
            ),
            tr(
                "Growth at risk is a low quantile of mean growth over the coming quarters, from "
                "quantile regressions on current growth and conditions. The chance of contraction "
                "comes from a skew-t distribution fitted to the 5, 25, 75 and 95% quantiles."
            ),
            tr(
                "On Data, a header says what its series is: Credit to GDP; Credit; Nominal GDP; "
                "Nominal GDP at an annual rate; Nominal GDP of the last four quarters; Published "
                "gap; GDP growth; Real GDP. Any other column is a condition. Growth is in percent "
                "and annualised, unless its header ends in (quarter on quarter) or (year on year). "
                "From real GDP it is 400 times the change in the logarithm."
            ),
        ),
        limits=(
            tr(
                "The guide informs a decision and does not make it. The gap depends on where the "
                "data start, widens when GDP falls, as with the oil price, and stays low long "
                "after a boom."
            ),
            tr(
                "The tails of growth rest on a few recessions. Read the Record sheet before "
                "relying on them: shocks from outside finance, such as a pandemic, are not "
                "foreseen."
            ),
            tr("The IMF's workbook fits another distribution, so its probabilities differ."),
        ),
        citation=tr(
            "Basel Committee on Banking Supervision (2010), Guidance for national authorities "
            "operating the countercyclical capital buffer. Adrian, Boyarchenko and Giannone "
            "(2019), Vulnerable Growth, as replicated by Puig Codina."
        ),
    ),
    sheets=(
        DataSheet(
            data.ECONOMY,
            "Data",
            "Credit, GDP and conditions, one row a quarter",
            columns="roles",
            exempt=ENDS_ANY_TIME,
        ),
        DataSheet(data.STABILITY, "Stability", tr("A stability workbook's indices"), "0.000"),
    ),
    parameters=(
        Parameter(
            "smoothing",
            tr("Smoothing of the trend"),
            SMOOTHING,
            Number(1, 10**8),
            tr(
                "The Hodrick-Prescott lambda. Basel's is 400,000; less makes the trend follow "
                "faster."
            ),
            WHOLE,
        ),
        Parameter(
            "low", tr("Gap at which the guide starts"), LOW, _POINTS, tr("In points of GDP.")
        ),
        Parameter(
            "high", tr("Gap at which the guide is 2.5%"), HIGH, _POINTS, tr("In points of GDP.")
        ),
        Parameter(
            "min_rows",
            tr("Quarter of the first gap"),
            MIN_ROWS,
            Whole(8, 120),
            tr("The BIS waits ten years, and publishes from the 41st."),
            sizes_tables=True,
        ),
        Parameter(
            "horizon",
            tr("Horizon, in quarters"),
            HORIZON,
            Whole(1, LONGEST_HORIZON),
            tr("The forecast is of mean growth over so many quarters."),
        ),
        replace(ALPHA, help=tr("At 95%, growth falls below growth at risk one time in twenty.")),
        Parameter(
            "threshold",
            tr("Threshold of growth, %"),
            0.0,
            _POINTS,
            tr("The chance of mean growth below this is shown. 0 is a contraction."),
        ),
        Parameter(
            "gap_as_condition",
            tr("The credit gap is a condition"),
            data.gap_as_condition,
            ("yes", "no"),
            tr("It has no value for the first ten years, which the forecast then loses."),
            sizes_tables=True,
        ),
        Parameter(
            "stress",
            tr("Index from a stability workbook"),
            "CISS",
            data.index_names,
            tr("New data revise the past of the plain IASF, which flatters the record."),
        ),
    ),
    key_figures=KEY_FIGURES,
    options=data.OPTIONS,
    sample=sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
)
