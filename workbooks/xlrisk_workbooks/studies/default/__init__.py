"""Banks' probability of default from an APT model (Firano 2011)."""

from typing import get_args

from xlrisk.default.apt import DEFAULT_LAGS
from xlrisk.default.design import MAX_LAGS
from xlrisk.default.history import DEFAULT_DECAY, DEFAULT_WINDOW, MIN_WINDOW
from xlrisk.default.irregular import QUARTERS, Method
from xlrisk.notation.wording import tr
from xlrisk.volatility.garch import Distribution
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import (
    ENDS_ANY_TIME,
    PRICES,
    About,
    DataSheet,
    Parameter,
    Roster,
    Study,
    styles,
)
from xlrisk_workbooks.studies.default import data, loading, roles
from xlrisk_workbooks.studies.default.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.default.outline import outline
from xlrisk_workbooks.studies.default.sample import format_1_sample, sample

STUDY = Study(
    name="default",
    title=tr("Distance to default from an APT model"),
    about=About(
        purpose=tr(
            "To rank listed banks, and follow the banking system through time, by the size of "
            "the share-price moves that the market and the economy do not explain."
        ),
        method=(
            tr(
                "Each bank's quarterly simple return, less the Treasury rate for the quarter, is "
                "explained by the market's return and by surprises in GDP growth and inflation. "
                "The surprises are the irregular components, by X-13 or by STL."
            ),
            tr(
                "The equation is estimated by two-step GMM with White's weighting. The market is "
                "taken as exogenous; the two surprises are instrumented by lags of themselves and "
                "of the market."
            ),
            tr(
                "The distance to default is the number of standard deviations of the residual that "
                "it takes to wipe out the share price. The probability of default (PD) is the "
                "tail beyond it, under a normal law or a Student t fitted to the residuals. A "
                "distance of 2.326 is a normal PD of 1%."
            ),
            tr(
                "Through time the betas stay those of the whole period, and the residual's "
                "volatility is followed from quarter to quarter."
            ),
        ),
        limits=(
            tr(
                "The paper uses non-agricultural GDP. Where harvests move the total, as in "
                "Morocco, give that series in its place."
            ),
            tr(
                "The PD ranks banks; it does not forecast failures. It leaves out leverage, "
                "funding and any crash of the market itself, and its size depends heavily on the "
                "assumed law."
            ),
            tr(
                "The distance falls as a crisis unfolds, not before: calm years make it look "
                "safest."
            ),
            tr(
                "Surprises are hard to predict from their past, so lags are often weak "
                "instruments. The betas on GDP and inflation are then unreliable, and the residual "
                "is larger than it need be: compare with the distance by least squares."
            ),
            tr(
                "Ten years are only 40 quarters. A standard deviation from so few is uncertain by "
                "about a tenth, so banks with close distances cannot be told apart."
            ),
            tr(
                "An unadjusted share split counts as a huge unexplained move, and a thinly traded "
                "share looks safer than it is. Checks looks for both."
            ),
        ),
        citation=tr(
            "Firano, Z. (2011). Probability of default using APT model: case of Moroccan banking "
            "system. MPRA Paper 95342. The workbook's tables and figures are numbered as in the "
            "paper."
        ),
    ),
    sheets=(
        DataSheet(
            PRICES,
            "Data",
            tr("Prices at the end of each quarter"),
            are_prices=True,
            exempt=ENDS_ANY_TIME,
        ),
        DataSheet(
            "economy",
            "Economy",
            "GDP, consumer prices and the Treasury rate",
            columns="roles",
            exempt=ENDS_ANY_TIME,
        ),
    ),
    roster=Roster(
        tr("What each series on Data is"),
        (tr("Series"), roles.ROLE),
        "One must be the market index. Without a bank index, the system is the banks with equal "
        "weights. Press Rebuild after changing a role; a series that is not listed is a bank.",
        choices={roles.ROLE: roles.ROLES},
    ),
    parameters=(
        Parameter(
            "horizon",
            tr("Horizon, in quarters"),
            QUARTERS,
            Whole(1, 40),
            tr("How far ahead the distances and PDs look. The paper's is 1."),
        ),
        Parameter(
            "method",
            tr("Method for the surprises"),
            "x13",
            get_args(Method),
            tr("x13 is the US Census Bureau's program. Choose stl where it is not available."),
        ),
        Parameter(
            "lags",
            tr("Lags used as instruments"),
            DEFAULT_LAGS,
            Whole(0, MAX_LAGS),
            tr("0 is least squares, with no instruments."),
        ),
        Parameter(
            "distribution",
            tr("Law of the residual through time"),
            "normal",
            get_args(Distribution),
            tr("It changes only the PDs through time, on Default. The tables show both laws."),
            is_view=True,
        ),
        Parameter(
            "volatility",
            tr("Volatility through time"),
            "ewma",
            data.volatilities,
            tr(
                "ewma fades old quarters out; rolling uses a window; garch needs over 100 quarters."
            ),
        ),
        Parameter(
            "decay",
            tr("Decay, for ewma"),
            DEFAULT_DECAY,
            Number(0.5, 0.999),
            tr("The weight that stays on the past each quarter."),
            styles.PERCENT,
        ),
        Parameter(
            "window",
            tr("Window, for rolling"),
            DEFAULT_WINDOW,
            Whole(MIN_WINDOW, 200),
            tr("In quarters."),
        ),
    ),
    key_figures=KEY_FIGURES,
    options=loading.OPTIONS,
    sample=sample,
    former_samples=(format_1_sample,),
    load=loading.load,
    prepare=data.prepare,
    outline=outline,
)
