"""Prints on Summary every scenario's shocks, and the settings that matter most."""

from xlrisk.notation.wording import tr
from xlrisk.stress.scenario import FAILS
from xlrisk_workbooks.kit import Book, Expr, Operand, Ref, paragraph, percent, say, when, xl
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.language.conventions import SEMICOLON
from xlrisk_workbooks.studies.stress import labels
from xlrisk_workbooks.studies.stress.causes import untested
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS, number_formats

_COLUMNS_A_TABLE = 5


def lay_out(book: Book) -> None:
    page, scenarios = book.summary, book.tables[SCENARIOS]
    shocks = [_printed(book, label) for label in scenarios.labels]
    by_name = number_formats(book.data.tables[SCENARIOS])
    formats = {"*": by_name["*"]} | {
        expr(shown).value: by_name.get(name, by_name["*"])
        for shown, name in zip(shocks, scenarios.labels.values, strict=True)
    }
    width = len(scenarios.header)
    for start in range(0, width, _COLUMNS_A_TABLE):
        shown = range(start, min(start + _COLUMNS_A_TABLE, width))
        page.table(
            tr("The assumptions, continued") if start else tr("The assumptions"),
            [
                (tr("Shock"), shocks),
                *((labels.scenario_name(scenarios.header[at]), [*scenarios[at]]) for at in shown),
            ],
            formats,
            wraps=True,
        )
    page.text(_settings(book))


def _printed(book: Book, label: Ref) -> Operand:
    names_a_bank = xl.LEFT(xl.TRIM(label), len(FAILS.name)).eq(FAILS.name)
    shown = labels.shock_name(label)
    return book.anonymity.either(shown, xl.IF(names_a_bank, tr("Fails: a named bank"), shown))


def _settings(book: Book) -> Expr:
    inputs, years = book.inputs, book.tables[SCENARIOS].row(0)
    lacking = [expr(cause.risk).value for cause in untested(book.data.tables[SCENARIOS])]
    return paragraph(
        say(
            "No scenario has a shock for these risks: {risks}.",
            risks=expr(SEMICOLON).value.join(lacking),
        )
        if lacking
        else "",
        when(
            xl.MIN(years).eq(0), tr("A Year of 0 marks an instant shock, which no profit absorbs.")
        ),
        when(
            xl.MAX(years) > 1,
            tr("A column with a Year of 2 or more continues the scenario on its left."),
        ),
        when(
            xl.MAX(years) > 0,
            say(
                "A year's profit absorbs losses first. Of what is left, {tax} goes in tax, and "
                "{payout} of the rest is paid out.",
                tax=percent(inputs["tax_rate"], 0),
                payout=percent(inputs["payout"], 0),
            ),
        ),
        say(
            "Provisions of {rate} are made on new bad loans. A bank fails when its ratio is at or "
            "under {line}.",
            rate=percent(inputs["new_loan_provision"], 0),
            line=percent(inputs["failure_line"]),
        ),
        tr(
            "The test leaves out changes in deductions from capital, which makes it optimistic. It "
            "ignores that Islamic banks' investment accounts may share losses, and that banks and "
            "supervisors would react."
        ),
    )
