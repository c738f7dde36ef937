"""Says on Inputs which of them do not apply to these data and scenarios."""

from collections.abc import Iterable

from xlrisk.notation.wording import tr
from xlrisk.stress import columns as col
from xlrisk.stress import scenario as shocks
from xlrisk.stress.scenario import ShockKind, shock_named
from xlrisk.stress.solvency import FAILS
from xlrisk_workbooks.kit import Book, Operand, count_true, when, xl
from xlrisk_workbooks.studies.stress.results import Results
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS

_ON_CLASSES = (shocks.MISSING_PROVISIONS, shocks.DOWNGRADE)
_ON_NEW_LOANS = (shocks.NPL_GROWTH, shocks.TURNING_BAD, shocks.SECTOR, shocks.FX_TURNING_BAD)


def explain(book: Book, results: Results) -> None:
    headers = results.banks.header.values
    on_classes = _unless_any(
        book,
        _ON_CLASSES,
        tr("This does not apply, because no scenario has Missing provisions or Downgrade."),
    )
    reasons: dict[str, Operand] = {
        **dict.fromkeys(
            ("substandard_provision", "doubtful_provision", "loss_provision"), on_classes
        ),
        "collateral_haircut": on_classes,
        "new_loan_provision": _unless_any(
            book,
            _ON_NEW_LOANS,
            tr("This does not apply, because no scenario has a shock that turns loans bad."),
        ),
        "borrower_lgd": _unless_any(
            book,
            [shocks.LARGEST_BORROWERS],
            tr("This does not apply, because no scenario has Largest borrowers."),
        ),
    }
    if col.COLLATERAL not in headers:
        reasons["collateral_haircut"] = tr("This does not apply, because Data has no Collateral.")
    if col.MINIMUM in headers:
        reasons["minimum"] = xl.IF(
            xl.ISNUMBER(book.inputs["minimum"]),
            tr("This applies to every bank, in place of the column Minimum on Data."),
            tr("While this is blank, each bank has its own minimum from Data."),
        )
    if not any(run.years for run in results.runs):
        reasons |= dict.fromkeys(
            ("tax_rate", "payout"),
            tr("Every shock is instant, so this applies only to a bank that gains from it."),
        )
    if results.has_exposures:
        failures = (
            count_true(results.of_banks("Status", run.test).eq(FAILS)) for run in results.runs
        )
        reasons["interbank_lgd"] = when(
            xl.SUM(*failures).eq(0),
            tr("This does not apply, because no bank fails in any scenario."),
        )
    else:
        reasons["interbank_lgd"] = tr("This does not apply, because there are no exposures.")
    if results.liquidity is None:
        reasons["run_days"] = tr(
            "This does not apply, because the liquidity test needs a column of funding and one of "
            "liquid assets, such as Demand deposits and Cash."
        )
    for name, reason in reasons.items():
        book.explain_input(name, reason)


def _unless_any(book: Book, kinds: Iterable[ShockKind], told: str) -> Operand:
    table = book.tables[SCENARIOS]
    labels = enumerate(table.labels.values[1:], 1)
    rows = [table.row(at) for at, label in labels if shock_named(label).kind in kinds]
    return when(xl.MAX(*rows).eq(0), told) if rows else told
