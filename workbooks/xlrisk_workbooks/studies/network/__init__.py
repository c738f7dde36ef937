"""CoVaR by filtered simulation and the contagion network (Nekhili 2020)."""

from typing import get_args

from xlrisk.covar import Method
from xlrisk.network.correlations import DEFAULT_SIGNIFICANCE
from xlrisk.simulation import Start
from xlrisk.simulation.plan import MAX_HORIZON, MAX_PATHS, MIN_PATHS
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import (
    ALPHA,
    PRICES,
    SEED,
    VALUES_SHEET,
    About,
    DataSheet,
    Parameter,
    Roster,
    Study,
    styles,
    tr,
)
from xlrisk_workbooks.studies.network import data
from xlrisk_workbooks.studies.network.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.network.outline import outline
from xlrisk_workbooks.studies.network.sample import sample

STUDY = Study(
    name="network",
    title=tr("Contagion between banking systems"),
    about=About(
        purpose=tr(
            "To tell whose distress raises the risk of the other countries' banks most, and "
            "through which direct links it would spread."
        ),
        method=(
            tr(
                "A country's portfolio is its banks' daily log return, weighted by the previous "
                "close's market values. Only days on which every country trades are kept, and a "
                "return spans the days between them. A bank that has failed counts in its country "
                "until then. A country whose series have all stopped is left out."
            ),
            tr(
                "Each portfolio's mean follows the others' returns of the day before, with a "
                "GARCH(1,1) Student error. Filtered historical simulation draws whole past days "
                "and runs them through that model, with correlations that depend on the day "
                "before."
            ),
            tr(
                "ΔCoVaR is the rise in one portfolio's VaR when another goes from its median day "
                "to its own VaR, by quantile regression on the simulated returns. The netted "
                "figure counts only the direct link, through the partial correlation."
            ),
            tr(
                "An edge joins two portfolios whose partial correlation is significant. The rank "
                "concentration ratio is a portfolio's share of the ranks on five centralities and "
                "on ΔCoVaR."
            ),
        ),
        limits=(
            tr("Share prices show co-movement, not its cause, and not exposures between banks."),
            tr(
                "ΔCoVaR takes no account of size, and grows with the volatility of the receiver: a "
                "small, calm market can rank first."
            ),
            tr(
                "Markets that close at different hours look less linked on the same day than they "
                "are."
            ),
            tr(
                "The test behind the edges assumes independent, normal days. Stormy spells make it "
                "find too many: try a significance level of 1%."
            ),
            tr("The standard errors cover the random draws only, not the luck of the sample."),
        ),
        citation=tr(
            "Nekhili, R. (2020). Systemic risk and interconnectedness in Gulf Cooperation Council "
            "banking systems. Banks and Bank Systems 15(1), 158-166. The workbook's tables and "
            "figures are numbered as in the paper."
        ),
    ),
    sheets=(
        DataSheet(
            PRICES, "Data", tr("Daily closing prices, blank without a quote"), are_prices=True
        ),
        VALUES_SHEET,
    ),
    roster=Roster(
        tr("Countries"),
        (tr("Series"), tr("Country")),
        "Series with the same country form one portfolio; a ready-made index stands alone. Clear "
        "a country to leave its series out. After adding or removing a country, press Rebuild.",
    ),
    parameters=(
        ALPHA,
        Parameter(
            "significance",
            tr("Significance level of an edge"),
            DEFAULT_SIGNIFICANCE,
            Number(0.000001, 0.5),
            tr("Two portfolios are linked when their partial correlation's p-value is below this."),
            styles.PERCENT,
        ),
        Parameter(
            "method",
            tr("ΔCoVaR method"),
            "fhs",
            get_args(Method),
            tr(
                "fhs is the study's simulation. The others use the returns as they are, one day "
                "ahead."
            ),
        ),
        Parameter(
            "start",
            tr("Paths start from"),
            "any",
            get_args(Start),
            tr('"any" day gives the whole-period figure of the study; the "last" day, a forecast.'),
        ),
        Parameter(
            "horizon",
            tr("Horizon, in days"),
            1,
            Whole(1, MAX_HORIZON),
            tr("The days over which fhs adds up losses."),
        ),
        Parameter(
            "paths",
            tr("Simulated paths"),
            data.affordable_paths,
            Whole(MIN_PATHS, MAX_PATHS),
            tr("More paths steady the figures and take longer."),
            styles.WHOLE,
        ),
        SEED,
        Parameter(
            "lag",
            tr("Lag in Table 2"),
            1,
            Whole(0, 1),
            tr("1 is the day before, which the simulation always uses; 0 is the same day."),
            is_view=True,
        ),
    ),
    options=data.OPTIONS,
    sample=sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
)
