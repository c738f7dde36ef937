"""Measures for banks without a share price: importance scores, contagion and fragility."""

from typing import Annotated, TypeAlias

import pandas as pd

from xlrisk import fragility, importance, interbank
from xlrisk.estimation.samples import DEFAULT_SEED
from xlrisk.fragility.sales import DEFAULT_MAX_LEVERAGE
from xlrisk.fragility.zscore import FEWEST_ROWS, Deviation
from xlrisk.importance.scores import EQUAL
from xlrisk.interbank.cascade import DEFAULT_DISCOUNT
from xlrisk.interbank.distress import Method
from xlrisk.interbank.draws import MAX_DRAWS, MIN_DRAWS
from xlrisk.interbank.estimation import Estimate
from xlrisk.safeguards.limits import MAX_ROWS
from xlrisk_udfs.kinds import Fraction, Number, Row, Seed, Switch, Table, Whole, each
from xlrisk_udfs.kinds.banks import (
    AccountsKind,
    BankTable,
    Buckets,
    Capital,
    Exposures,
    NamedByDayKind,
    NamedNumbers,
    Names,
    SchemeOrWord,
)
from xlrisk_udfs.registry import Exemptions, worksheet_function

Lgd: TypeAlias = Annotated[
    float, Number(0, 1, "Loss given default: the share of a loan that is lost, where 1 is 100%.")
]

_ROWS_LEND: Exemptions = {
    "transposed": "Rows lend by convention. Nothing in bare exposures shows the other direction."
}


@worksheet_function(
    "Supervision", {"last row lost": "The indicators do not say how many banks there should be."}
)
def systemic_score(
    indicators: BankTable,
    scheme: SchemeOrWord = EQUAL,
    totals: NamedNumbers | None = None,
    buckets: Buckets | None = None,
) -> Table:
    """Each bank's systemic importance in basis points, from its share of every indicator, with its
    bucket, its capital buffer and the points that each category contributes.

    The score is rounded to a whole point, halves up, before its bucket is found; bucket 0 lies
    below the first. A missing, misspelt or blank indicator is an error. A dash marks a bucket or a
    buffer that the scheme does not set.

    "gsib2013" is the Basel method until 2021. Its weights and cap were confirmed in 12 CFR
    217.404, and it reproduces the scores that the US Office of Financial Research published.
    "gsib" adds the two trading volumes used since: their weights were seen only second-hand, and
    no score was reproduced.

    "osii" has the indicators of EBA/GL/2014/10; its weights and its threshold of 350 were
    confirmed only through Lithuania's notification. "bahrain" follows the central bank's rule
    DS-1.3.6, which sets no cut-off. No published score was reproduced for either.

    Args:
        indicators: A row a bank and a column an indicator, with their names.
        scheme: A range of indicator, category, weight and optional cap; or "gsib2013" (published
            scores reproduced), "gsib" or "osii" (weights confirmed second-hand) or "bahrain"
            (rule confirmed, no score reproduced).
        totals: Each indicator's name and total; the column sums if omitted. The G-SIB schemes
            need the worldwide totals, in the indicators' currency and unit.
        buckets: The score at which each bucket starts, with its buffer beside it; the scheme's
            own if omitted.
    """
    return importance.systemic_score(indicators, scheme, totals, buckets)


@worksheet_function(
    "Supervision",
    {**_ROWS_LEND, "last row lost": "A list of exposures does not say how long it should be."},
)
def default_cascade(
    exposures: Exposures,
    capital: Capital,
    lgd: Lgd = 1.0,
    funding: Fraction = 0.0,
    discount: Fraction = DEFAULT_DISCOUNT,
    trigger: Names | None = None,
) -> Table:
    """Fails each bank in turn, and counts the banks that it brings down and the capital lost. On
    exposures estimated by entropy it finds too little contagion, and often none.

    A bank fails when its loss reaches its capital, and no loss counts for more. The contagion
    index is the other banks' losses over their capital. The vulnerability index is a bank's loss
    over its capital, averaged over the other banks' failures.

    With funding, a bank also loses funding × discount ÷ (1 − discount) of what it had borrowed from
    failed banks. This term follows Espinosa-Vega and Solé, but was not checked against their text.

    Args:
        funding: The share of borrowing from failed banks that cannot be replaced.
        discount: The discount at which assets are sold to repay that borrowing.
        trigger: One or several banks that fail together. The table then gives each bank's loss,
            its capital left and the round in which it fails: 0 for a trigger, a dash if it
            survives. Only a trigger's capital may be zero or less.
    """
    return interbank.default_cascade(exposures, capital, lgd, funding, discount, trigger)


@worksheet_function("Supervision")
def interbank_matrix(
    lending: NamedNumbers,
    borrowing: NamedNumbers,
    method: Estimate = "entropy",
    rescale: Switch = False,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """Estimates who lent to whom from each bank's totals; rows lend to columns. The entropy
    estimate hides contagion, so try the sparse one too.

    Neither is the real network. On 51 European banks, all the cascades together fail no bank on
    the entropy estimate, and 60 on a sparse one. The sparse estimate is one random draw of many:
    CASCADE_DRAWS shows how much rests on it.

    Args:
        lending: Each bank's name and its total loans to the other banks in the list.
        borrowing: Each bank's name and its total borrowing from them.
        method: "entropy" spreads every bank's loans over all the others; "sparse" uses about two
            links a bank.
        rescale: TRUE accepts totals that differ by more than 0.1%. The larger side is shrunk.
    """
    return interbank.interbank_matrix(lending, borrowing, method, rescale, seed)


@worksheet_function("Supervision")
def cascade_draws(
    lending: NamedNumbers,
    borrowing: NamedNumbers,
    capital: Capital,
    lgd: Lgd = 1.0,
    funding: Fraction = 0.0,
    discount: Fraction = DEFAULT_DISCOUNT,
    rescale: Switch = False,
    draws: Annotated[int, Whole(MIN_DRAWS, MAX_DRAWS)] | None = None,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """Runs the cascade on many sparse estimates from each bank's totals. Gives the median and the
    range of the failures and the contagion that each bank causes, and how often it comes first.

    Each draw is DEFAULT_CASCADE on a sparse INTERBANK_MATRIX, and the first uses the seed itself.
    Nine draws in ten lie between the columns marked 5% and 95%. A bank comes first in a draw when
    its contagion index is the highest, and banks that tie share that draw.

    The standard errors measure the noise of the draws. Neither they nor the ranges cover the risk
    that the real network is denser than these. Draws times the square of the number of banks may
    be at most 100 million, which is 2,500 draws for 200 banks.

    Args:
        lending: Each bank's name and its total loans to the other banks in the list.
        borrowing: Each bank's name and its total borrowing from them.
        funding: The share of borrowing from failed banks that cannot be replaced.
        discount: The discount at which assets are sold to repay that borrowing.
        rescale: TRUE accepts totals that differ by more than 0.1%. The larger side is shrunk.
        draws: The number of estimates. If omitted, it is 1,000 for up to 89 banks and fewer for
            more, such as 200 for 200 banks.
    """
    return interbank.cascade_draws(
        lending, borrowing, capital, lgd, funding, discount, rescale, draws, seed
    )


@worksheet_function("Supervision", _ROWS_LEND)
def debtrank(
    exposures: Exposures,
    capital: Capital,
    weights: NamedNumbers | None = None,
    lgd: Lgd = 1.0,
    method: Method = "repeated",
    shock: NamedNumbers | None = None,
) -> Table:
    """The share of the system that each bank's failure puts in distress, when loans lose value in
    step with the borrower's capital and not only once it fails.

    Distress is the share of capital lost. If the largest eigenvalue of lgd × exposures ÷ capital
    is above 1, "repeated" turns any shock into failures, and the Note says so. With "once", no
    single loan costs more than the lender's capital.

    Args:
        weights: Each bank's name and its size, such as total assets; its capital if omitted.
        method: "repeated" passes on every new loss (Bardoscia and others); "once" lets each bank
            pass on its distress a single time (Battiston and others).
        shock: The share of capital that all banks lose at first, or one a bank. The table then
            gives each bank's initial and final distress, and the system's.
    """
    return interbank.debtrank(exposures, capital, weights, lgd, method, shock)


@worksheet_function("Supervision")
def clearing_payments(
    exposures: Exposures,
    outside_assets: NamedNumbers,
    outside_debt: NamedNumbers,
    shock: NamedNumbers | None = None,
    asset_recovery: Fraction = 1.0,
    interbank_recovery: Fraction = 1.0,
) -> Table:
    """What each bank can pay when all debts are settled together after a shock, and whether it
    fails by the shock itself or by contagion.

    This is Eisenberg and Noe's model, or Rogers and Veraart's with recoveries under 100%. Outside
    creditors rank equally with banks. Equity is assets less debts, before the costs of default.

    Args:
        outside_assets: Each bank's name and its assets other than loans to these banks.
        outside_debt: Each bank's name and its debts to all others, deposits included.
        shock: The share of outside assets that all banks lose, or one a bank; none if omitted.
        asset_recovery: The share of a failed bank's outside assets that reaches its creditors.
        interbank_recovery: The same share of what other banks pay it.
    """
    fall = 0.0 if shock is None else shock
    return interbank.clearing_payments(
        exposures, outside_assets, outside_debt, fall, asset_recovery, interbank_recovery
    )


@worksheet_function("Supervision")
def fire_sales(
    holdings: BankTable,
    capital: Capital,
    shock: NamedNumbers,
    impact: NamedNumbers,
    max_leverage: Annotated[float, Number(0, strict=True)] = DEFAULT_MAX_LEVERAGE,
) -> Table:
    """Losses when banks hit by a shock sell assets to regain their leverage, and so lower the
    prices of what the others hold (Greenwood, Landier and Thesmar).

    Direct and indirect vulnerability are a bank's losses from the shock and from all the sales,
    over its capital. Systemicness is everyone's loss from its own sales, over all capital, and adds
    up to the aggregate. There is one round of sales, and losses can exceed capital.

    Args:
        holdings: A row a bank and a column a class of assets, with their names. A row adds up to
            the bank's assets, and a blank is zero.
        shock: The fall in price of each class, by name, or one for all. A class that is not named
            keeps its price.
        impact: The fall in price for each unit sold, for all classes or for each. Ten basis
            points for 10 billion is 1E-7 if amounts are in millions; thin markets need more.
        max_leverage: The most debt for each unit of capital that a bank is taken to aim at.
    """
    return fragility.fire_sales(holdings, capital, shock, impact, max_leverage)


@worksheet_function(
    "Supervision",
    {
        "last row lost": "It is the score on the last row of roa, whichever that is.",
        "growth for level": "Only the last capital_ratio counts, and one figure shows too little.",
    },
)
def bank_zscore(
    roa: Annotated[
        pd.DataFrame,
        AccountsKind("Return on assets at an annual rate, one column a bank, the latest row last."),
    ],
    capital_ratio: Annotated[
        pd.DataFrame,
        NamedByDayKind("Equity over assets, in the unit of roa: one a bank, or a table like roa."),
    ],
    window: Annotated[int, Whole(FEWEST_ROWS, MAX_ROWS)] | None = None,
    deviation: Deviation = "sample",
) -> Row:
    """How many standard deviations of its return on assets a bank is from insolvency: the latest
    return plus the latest capital ratio, over that deviation. Higher is safer.

    Args:
        window: The number of latest rows that give the deviation; all if omitted.
        deviation: "sample" divides by one less than the rows, like STDEV.S; "population" by the
            rows.
    """
    return each(
        roa, lambda own: fragility.bank_zscore(own, capital_ratio[own.name], window, deviation)
    )
