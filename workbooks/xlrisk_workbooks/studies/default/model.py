"""The APT equations of the banks and of the system, and what their tests say."""

from dataclasses import dataclass

from xlrisk.default.apt import J_SIGNIFICANCE, WEAK_F
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, Page, Ref, Table, fn, or_na, say
from xlrisk_workbooks.kit.formulas.sentences import opening_of
from xlrisk_workbooks.kit.styles import DECIMAL, SHORT
from xlrisk_workbooks.language.conventions import with_local_signs
from xlrisk_workbooks.studies.default.instruments import (
    IN_DOUBT,
    INSTRUMENTS,
    J_P_VALUE,
    ROWS_USED,
    STRENGTH,
    check_instruments,
)
from xlrisk_workbooks.studies.default.series import GROWTH, INFLATION, Quarters

TERMS = (tr("Market"), GROWTH, INFLATION)
J, HAUSMAN = tr("Sargan-Hansen J"), tr("Durbin-Wu-Hausman F")
SIGMA = "Residual standard deviation"
THREE_PLACES = "0.000"

_COUNTS = dict.fromkeys((INSTRUMENTS, ROWS_USED, "Rows dropped"), "0")


@dataclass(frozen=True)
class Fits:
    banks: Table
    system: Table

    def of_all(self, figure: str) -> list[Ref]:
        """The banks', then the system's."""
        return [*self.banks.row(figure), self.system.row(figure)]


def lay_out(book: Book, quarters: Quarters) -> tuple[Fits, Ref]:
    """Gives the equations, and a sentence on the state of their instruments."""
    page = book.page(
        "Model",
        tr("The APT model"),
        tr(
            "Return less the risk-free rate = constant + betas × (market return, surprise in GDP "
            "growth, surprise in inflation) + residual. Estimates has every figure."
        ),
        in_report=True,
    )
    estimates = book.wide_page("Estimates", "Every figure of the APT equations")
    banks, system = (
        estimates.table(
            title,
            or_na(fn.APT_FIT(table.all, *quarters.model(book.inputs["lags"]))),
            _COUNTS | {"*": DECIMAL},
        )
        for title, table in (("Banks", quarters.banks), ("The system", quarters.system))
    )
    # The Note row would otherwise make every column as wide as a sentence.
    estimates.widths = dict.fromkeys(range(1, banks.all.shape[1]), 24)
    state_row = page.reserve()
    fits = Fits(banks, system)
    formats = _COUNTS | {J: SHORT, "*": THREE_PLACES}
    page.table(
        tr("Table 3. The banks' betas"),
        [(tr("Bank"), [*banks.header]), *_paper_columns(banks)],
        formats,
        note=tr("A beta with a p-value above 0.05 cannot be told from zero. Errors are White's."),
    )
    page.table(
        tr("Appendix table. The system's betas"),
        [(tr("System"), [quarters.printed_names[-1]]), *_paper_columns(system)],
        formats,
    )
    tests = {
        tr("GDP growth F"): f"{GROWTH} first-stage F",
        tr("Inflation F"): f"{INFLATION} first-stage F",
        STRENGTH: STRENGTH,
        J_P_VALUE: f"{J} p-value",
        HAUSMAN: HAUSMAN,
        tr("Its p-value"): f"{HAUSMAN} p-value",
        INSTRUMENTS: INSTRUMENTS,
        ROWS_USED: ROWS_USED,
    }
    tested = page.table(
        tr("Tests of the instruments"),
        {tr("Equation"): quarters.printed_names}
        | {header: fits.of_all(row) for header, row in tests.items()},
        _COUNTS | dict.fromkeys((J_P_VALUE, "Its p-value"), THREE_PLACES) | {"*": SHORT},
        note=say(
            "The first three columns measure the instruments' strength, and should exceed "
            "{strength}. A J p-value under {level} rejects them. A Durbin-Wu-Hausman p-value "
            "above 0.05 finds no need for them: least squares (0 lags) would do.",
            strength=with_local_signs(str(WEAK_F)),
            level=with_local_signs(str(J_SIGNIFICANCE)),
        ).value,
    )
    state = check_instruments(book, tested)
    show_state(page, state, state_row)
    return fits, state


def show_state(page: Page, state: Ref, row: int | None = None) -> None:
    shown = page.text(state, "outcome", row)
    page.highlight(shown, {opening_of(IN_DOUBT): "warning"})
    page.room_for[shown.top] = len(page.language.text(IN_DOUBT))


def _paper_columns(fit: Table) -> list[tuple[str, list[Ref]]]:
    columns: list[tuple[str, list[Ref]]] = []
    for figure in (*TERMS, J):
        columns += [(figure, [*fit.row(figure)]), (tr("p-value"), [*fit.row(f"{figure} p-value")])]
    columns.insert(-2, (tr("R-squared"), [*fit.row("R-squared")]))
    return columns
