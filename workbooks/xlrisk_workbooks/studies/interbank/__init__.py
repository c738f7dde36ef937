"""Contagion through loans between banks: cascades, DebtRank, clearing and fire sales."""

from typing import get_args

from xlrisk.interbank.cascade import DEFAULT_DISCOUNT
from xlrisk.interbank.distress import Method
from xlrisk.interbank.draws import MIN_DRAWS, most_draws
from xlrisk.notation.wording import tr
from xlrisk_udfs.kinds.single import Number, Whole
from xlrisk_workbooks.kit import (
    AS_OF,
    CURRENCY,
    EXPOSURES_SHEET,
    SEED,
    SHARE,
    About,
    DataSheet,
    Parameter,
    Roster,
    Study,
)
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.loading.bank_tables import MAX_BANKS
from xlrisk_workbooks.studies.interbank import data, loading
from xlrisk_workbooks.studies.interbank.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.interbank.outline import outline
from xlrisk_workbooks.studies.interbank.sample import sample


def _share(name: str, label: str, default: float, meaning: str) -> Parameter:
    return Parameter(name, label, default, SHARE, meaning, WHOLE_PERCENT)


STUDY = Study(
    name="interbank",
    title=tr("Interbank contagion"),
    about=About(
        purpose=tr(
            "To say which banks would bring down others through their loans to one another, "
            "and which are most exposed to that. No share price is needed."
        ),
        method=(
            tr(
                "Each bank is failed in turn. Its lenders lose the loss given default on their "
                "loans, and one whose loss reaches its capital fails in the next round (Furfine). "
                "Its borrowers may also lose by selling assets to replace its funding "
                "(Espinosa-Vega and Solé)."
            ),
            tr(
                "The contagion index is the other banks' losses over their capital. The "
                "vulnerability index is a bank's loss over its capital, averaged over the other "
                "banks' failures. No loss counts for more than the bank's capital."
            ),
            tr(
                "DebtRank lets a loan lose value in step with the borrower's capital, before it "
                "fails (Battiston and others; Bardoscia and others)."
            ),
            tr(
                "Clearing settles all debts together after outside assets fall (Eisenberg and Noe; "
                "Rogers and Veraart). In fire sales, banks sell to regain their leverage, which "
                "lowers the prices of what the others hold (Greenwood, Landier and Thesmar)."
            ),
            tr(
                "Given only totals, the cascade is run on many sparse estimates of the exposures "
                "(Anand, Craig and von Peter). Each is a random draw of a network that fits the "
                "totals. Summary gives the median and the range over the draws, and Estimates sets "
                "them beside the entropy estimate."
            ),
        ),
        limits=(
            tr("These are what-if tests. They say nothing of how likely a failure is."),
            tr(
                "Exposures are gross, without collateral or netting unless you have taken those "
                "off. Nobody reacts: there is no run, no rescue and no new capital."
            ),
            tr(
                "A bank fails when its capital is gone. To fail it at the regulatory minimum, give "
                "its capital above that minimum."
            ),
            tr(
                "An estimate from totals is not the real network. Entropy spreads loans thinly and "
                "hides contagion, while sparse estimates may overstate it. The range over the "
                "draws does not cover that risk."
            ),
            tr("The loss on funding was not checked against Espinosa-Vega and Solé's own text."),
        ),
        citation="",
    ),
    sheets=(
        DataSheet(
            data.BANKS,
            "Data",
            "Balance sheets, one row a bank",
            WHOLE,
            is_dated=False,
            columns="roles",
        ),
        EXPOSURES_SHEET,
        DataSheet(
            data.HOLDINGS,
            "Holdings",
            tr("Holdings by class of assets"),
            WHOLE,
            is_dated=False,
            columns="amounts",
        ),
    ),
    roster=Roster(
        tr("Fire sales"),
        (tr("Class"), data.FALL, data.DEPTH),
        "For each class on Holdings: the first fall in its price, and the amount whose sale would "
        "take a further 1% off. They take effect at once. After adding a class, press Rebuild.",
        {data.FALL: PERCENT, data.DEPTH: WHOLE},
    ),
    parameters=(
        AS_OF,
        Parameter(
            "trigger",
            tr("Bank that fails first"),
            data.most_contagious,
            data.bank_names,
            tr("The One failure sheet follows this bank round by round."),
            is_view=True,
        ),
        _share(
            "loss_given_default",
            tr("Loss given default"),
            1.0,
            tr("The share of a loan to a failed bank that is lost. 100% suits the short run."),
        ),
        _share(
            "funding",
            tr("Funding that cannot be replaced"),
            0.0,
            tr("The share of its borrowing from failed banks that a bank must repay by selling."),
        ),
        Parameter(
            "discount",
            tr("Discount on those sales"),
            DEFAULT_DISCOUNT,
            Number(0, 0.99),
            tr("At 50%, raising one unit of cash loses one unit of capital."),
            WHOLE_PERCENT,
        ),
        Parameter(
            "large_loan",
            tr("Large loan"),
            0.25,
            SHARE,
            tr("The network draws loans of at least this share of the lender's capital."),
            WHOLE_PERCENT,
            is_view=True,
        ),
        _share(
            "debtrank_loss",
            tr("DebtRank: loss given default"),
            0.4,
            tr("Lower than in the cascade, as every loss is passed on and not only failures."),
        ),
        Parameter(
            "debtrank_method",
            tr("DebtRank: method"),
            "repeated",
            get_args(Method),
            tr("repeated passes on every new loss; once lets each bank pass on its first."),
        ),
        Parameter(
            "shock",
            tr("Clearing: fall in outside assets"),
            0.04,
            SHARE,
            tr("Every bank loses this share of its assets other than loans to these banks."),
            PERCENT,
        ),
        _share(
            "asset_recovery",
            tr("Clearing: recovery on outside assets"),
            1.0,
            tr("The share of a failed bank's outside assets that reaches its creditors."),
        ),
        _share(
            "interbank_recovery",
            tr("Clearing: recovery on interbank assets"),
            1.0,
            tr("The same share of what other banks pay it."),
        ),
        Parameter(
            "draws",
            tr("Networks drawn from the totals"),
            data.affordable_draws,
            Whole(MIN_DRAWS, most_draws(MAX_BANKS)),
            tr("More draws steady the medians and take longer."),
            WHOLE,
        ),
        SEED,
        CURRENCY,
    ),
    options=loading.OPTIONS,
    sample=sample,
    load=loading.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
)
