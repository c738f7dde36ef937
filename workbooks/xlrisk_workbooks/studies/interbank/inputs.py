"""Says on Inputs which of them do not apply to these data and settings."""

from xlrisk.interbank.clearing import BY_CONTAGION, BY_SHOCK
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, Operand, Table, count_true, is_zero, when, xl
from xlrisk_workbooks.studies.interbank.system import System

_RECOVERIES = ("asset_recovery", "interbank_recovery")


def explain(book: Book, system: System, clearing: Table | None) -> None:
    inputs = book.inputs
    reasons: dict[str, Operand] = {
        "funding": when(
            inputs["discount"].eq(0),
            tr("This does not apply, because sales at no discount lose nothing."),
        ),
        "discount": when(
            inputs["funding"].eq(0), tr("This does not apply, because all funding can be replaced.")
        ),
        "debtrank_method": when(
            inputs["debtrank_loss"].eq(0),
            tr("This does not apply, because DebtRank's loss given default is zero."),
        ),
    }
    reasons |= dict.fromkeys(("draws", "seed"), _on_draws(system.draws))
    if clearing is None:
        reasons |= dict.fromkeys(
            ("shock", *_RECOVERIES),
            tr("This does not apply, because clearing needs the banks' total assets on Data."),
        )
    else:
        status = clearing["Status"]
        failed = count_true(status.eq(BY_SHOCK) + status.eq(BY_CONTAGION))
        no_failure = tr(
            "This does not apply, because no bank fails after this fall in outside assets."
        )
        reasons |= dict.fromkeys(_RECOVERIES, when(failed.eq(0), no_failure))
    for name, reason in reasons.items():
        book.explain_input(name, reason)


def _on_draws(draws: Table | None) -> Operand:
    if draws is None:
        return tr("This does not apply, because the exposures are given and nothing is drawn.")
    widths = xl.SUM(draws["Highest contagion index"]) - xl.SUM(draws["Lowest contagion index"])
    return when(
        is_zero(widths), tr("This does not apply, because every draw gives the same contagion.")
    )
