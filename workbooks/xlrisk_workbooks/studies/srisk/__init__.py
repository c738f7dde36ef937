"""MES, long-run MES and SRISK, as in Dehmej and Mikou's study of Morocco."""

from xlrisk.srisk.conditional import DEFAULT_THRESHOLD
from xlrisk.srisk.long_run import DEFAULT_DECLINE
from xlrisk.srisk.shortfall import DEFAULT_K
from xlrisk_udfs.kinds.single import Number
from xlrisk_workbooks.kit import (
    CURRENCY,
    LIABILITIES_SHEET,
    PRICES,
    SEED,
    VALUES_SHEET,
    About,
    DataSheet,
    Parameter,
    Study,
    bank_names,
    tr,
)
from xlrisk_workbooks.kit.styles import PERCENT
from xlrisk_workbooks.studies.srisk import data
from xlrisk_workbooks.studies.srisk.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.srisk.outline import outline
from xlrisk_workbooks.studies.srisk.published import CITATION
from xlrisk_workbooks.studies.srisk.sample import sample

STUDY = Study(
    name="srisk",
    title=tr("SRISK: the capital that banks would lack in a crisis"),
    about=About(
        purpose=tr(
            "To tell how much capital each listed bank, and the system, would lack if the "
            "stock market crashed over the next six months, and how that has changed."
        ),
        method=(
            tr(
                "Returns are daily log returns, with a bank's last price carried over days without "
                "a trade. Each bank and the market has a GJR-GARCH volatility, and each bank a "
                "dynamic (DCC) correlation with the market."
            ),
            tr(
                "MES (marginal expected shortfall) is the bank's expected loss on a day when the "
                "market falls past the threshold. LRMES (long-run MES) is the share of its market "
                "value that it loses in a crisis; the paper takes 1 - EXP(-18 × MES)."
            ),
            tr(
                "SRISK is k × liabilities - (1 - k) × market value × (1 - LRMES). Below zero it is "
                "a surplus. The system's SRISK sums the positive ones, since one bank's surplus "
                "does not rescue another."
            ),
            tr(
                "The change in SRISK is split into debt, market value and risk (LRMES), each "
                "valued at the mean of the two dates, and into banks that entered or left."
            ),
        ),
        limits=(
            tr(
                "SRISK values equity at its market price, so it is not a regulatory capital ratio. "
                "A bank whose shares trade well above book value looks safe, whatever its books "
                "say."
            ),
            tr(
                "The history uses models fitted on the whole period, and balance sheets from their "
                "date rather than their publication. It is not what was known at the time."
            ),
            tr(
                "A thinly traded share looks less tied to the market than it is. A bank that is "
                "much of the index looks more so."
            ),
            tr("Liabilities stay fixed in the crisis, and their size depends on accounting rules."),
        ),
        citation=CITATION,
    ),
    sheets=(
        DataSheet(PRICES, "Data", tr("The banks' daily closing prices"), are_prices=True),
        DataSheet(data.MARKET, "Market", tr("The market index"), are_prices=True),
        VALUES_SHEET,
        LIABILITIES_SHEET,
    ),
    parameters=(
        Parameter(
            "capital_ratio",
            tr("Capital ratio (k)"),
            DEFAULT_K,
            Number(0.001, 0.5),
            tr("The capital that a bank should still hold after the crisis, as a share of assets."),
            PERCENT,
        ),
        Parameter(
            "method",
            tr("Method for LRMES"),
            "approx",
            ("approx", "normal", "beta", "simulation"),
            tr(
                "This is the headline method: approx is the paper's approximation, normal is the "
                "same with normal shocks, beta scales the market's fall by the bank's beta, and "
                "simulation replays past shocks. Under simulation, the history uses approx."
            ),
        ),
        Parameter(
            "threshold",
            tr("Market's fall in one day, for MES"),
            DEFAULT_THRESHOLD,
            Number(-0.2, 0.2),
            tr("The paper's approximation of LRMES is made for -2%."),
            PERCENT,
        ),
        Parameter(
            "decline",
            tr("Market's fall in a crisis"),
            DEFAULT_DECLINE,
            Number(0.01, 0.9),
            tr(
                "It always moves SRISK by beta, and moves the headline under beta and simulation. "
                "The other methods stand for a fall of 40%."
            ),
            PERCENT,
        ),
        CURRENCY,
        Parameter(
            "bank",
            tr("Bank in focus"),
            data.largest_bank,
            bank_names,
            tr("Shown on the Bank and What if sheets."),
            is_view=True,
        ),
        Parameter(
            "lowest_k",
            tr("What if: lowest k"),
            0.04,
            Number(0, 0.2),
            tr("The first k in the grids on What if."),
            PERCENT,
            is_view=True,
        ),
        Parameter(
            "k_step",
            tr("What if: step in k"),
            0.02,
            Number(0, 0.1),
            tr("The step from one k to the next."),
            PERCENT,
            is_view=True,
        ),
        Parameter(
            "lowest_fall",
            tr("What if: smallest fall"),
            0.1,
            Number(0, 0.4),
            tr("The first fall in the tables on What if."),
            PERCENT,
            is_view=True,
        ),
        Parameter(
            "fall_step",
            tr("What if: step in the fall"),
            0.1,
            Number(0, 0.1),
            tr("The step from one fall to the next."),
            PERCENT,
            is_view=True,
        ),
        SEED,
    ),
    options=data.OPTIONS,
    sample=sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
)
