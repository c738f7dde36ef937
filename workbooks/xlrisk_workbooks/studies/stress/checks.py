"""The functions' own doubts, the scenarios' shape, and results worked out in plain formulas."""

from xlrisk.estimation.by_firm import OK
from xlrisk.notation.wording import tr
from xlrisk.stress import columns as col
from xlrisk.stress.liquidity import KIND, LIABILITY, RATE
from xlrisk.stress.solvency import AFTER, BEFORE, PARTS, SHORTFALL
from xlrisk_workbooks.kit import (
    Book,
    Operand,
    Table,
    agree,
    check_notes,
    check_size,
    column_of,
    count_true,
    cross_check,
    fn,
    is_under,
    say,
    sentence,
    styles,
    xl,
)
from xlrisk_workbooks.kit.formulas.failures import has_error, on_any_error
from xlrisk_workbooks.kit.sheets.saved_names import COMMENTARY_NAME
from xlrisk_workbooks.studies.stress.results import MULTIPLE, Results, is_as_built
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS

# A name as short as "C" would be found in any text.
_SHORTEST_NAME = 3


def lay_out(book: Book, results: Results) -> None:
    _check_refusals(book, results)
    _check_scenarios(book, results)
    check_notes(book, tr("the solvency test"), Table(results.test.all[:-1, :]))
    if len(results.runs) > 1:
        _check_other_scenarios(book, results)
    if results.liquidity is not None:
        check_notes(book, tr("the liquidity test"), Table(results.liquidity.all[:-1, :]))
        _cross_check_outflow(book, results, results.liquidity)
    _check_free_text(book, results)
    _verify(book, results)


def _check_refusals(book: Book, results: Results) -> None:
    """A slip that is typed into a table is told in the function's own words."""
    tests = [
        (say("In the {scenario} scenario:", scenario=run.name), run.test) for run in results.runs
    ]
    tests += [(say("In the liquidity test:"), results.liquidity)] if results.liquidity else []
    problem: Operand = ""
    for opening, table in reversed(tests):
        corner = table.all[0, 0]
        problem = xl.IF(has_error(corner), opening & " " & fn.XLRISK_WHY(corner), problem)
    book.check(
        tr("The data, the scenarios and the Inputs have no blank and no slip that stops a test."),
        xl.NOT(has_error(*(table.all[0, 0] for _, table in tests))),
        problem,
    )


def _check_scenarios(book: Book, results: Results) -> None:
    table = book.tables[SCENARIOS]
    years = is_as_built(book, "Scenarios: years", table.row(0))
    check_size(
        book,
        tr("The scenarios have the years for which this workbook was built."),
        years,
        tr("The row Year on Scenarios has changed, and the results do not follow it yet."),
    )
    check_size(
        book,
        tr("The scenarios have the shocks for which this workbook was built."),
        is_as_built(book, "Scenarios: shocks", table.labels),
        tr("A shock's name on Scenarios has changed, so some causes may be missing."),
    )
    book.check(
        tr("Inputs names a scenario that is on Scenarios."),
        xl.NOT(has_error(results.chosen)),
        tr(
            "The scenario on Inputs is not on Scenarios. Choose one from the list. If you have "
            "added it since, press Rebuild on Summary."
        ),
    )


def _check_other_scenarios(book: Book, results: Results) -> None:
    """Summary has their figures too."""
    notes = book.workings.table(
        "Notes on the scenarios",
        {
            "Scenario": [run.name for run in results.runs],
            "Note": [results.of_system("Note", run.test) for run in results.runs],
        },
    )
    book.check_each(
        tr("The other scenarios raise no further doubt."),
        notes.labels,
        notes[0].ne(OK) * notes[0].ne(results.of_system("Note")),
        "The results of the {names} scenario are in doubt. Choose it on Inputs to read why.",
        "The results of the scenarios {names} are in doubt. Choose each on Inputs to read why.",
    )


def _check_free_text(book: Book, results: Results) -> None:
    """What the analyst typed is printed as it stands."""
    assert book.anonymity.is_on is not None
    commentary = on_any_error(book.summary.names[COMMENTARY_NAME] & "", "")
    headers = (" " & header for header in book.tables[SCENARIOS].header)
    typed = book.keep("The text that was typed", sentence(commentary, *headers))
    names = results.banks.labels
    is_found = xl.LEN(xl.SUBSTITUTE(typed, names, "")) < xl.LEN(typed)
    found = book.keep("Names in it", count_true(is_found * (xl.LEN(names) >= _SHORTEST_NAME)))
    book.check(
        tr("While the names are hidden, the commentary and the scenarios' titles name no bank."),
        xl.NOT(xl.AND(book.anonymity.is_on, found > 0)),
        tr(
            "The names are hidden, but the commentary or a scenario's title names a bank. Reword "
            "it before you publish."
        ),
    )


def _verify(book: Book, results: Results) -> None:
    test, banks = results.test, results.banks
    parts = [xl.SUM(test.body[at, : len(PARTS) + 1]) for at in range(len(test))]
    summed = book.workings.table("The parts added up", {AFTER: parts}).labels
    book.verify(tr("The causes add up to the change in each ratio."), agree(summed, test[AFTER]))
    is_below = is_under(results.of_banks(AFTER), results.minimum)
    book.verify(
        tr("Every bank that ends below its minimum needs capital."),
        count_true(is_below * results.of_banks(SHORTFALL).eq(0)).eq(0),
    )
    unbroken = results.pick(
        lambda run: count_true(
            (results.of_banks(SHORTFALL, run.path) > 0) * xl.NOT(run.points[MULTIPLE] <= 1)
        )
    )
    book.verify(
        tr("Every bank that the shocks take below its minimum breaks at a multiple of at most 1."),
        book.keep("Banks below that do not break", unbroken).eq(0),
    )
    capital, rwa = banks[col.CAPITAL], banks[col.RWA]
    cross_check(
        book,
        tr("ratios before the shock"),
        "The system's capital ratio before the shock",
        ("Figure", ["Capital over RWA"]),
        [xl.SUM(capital) / xl.SUM(rwa)],
        [results.of_system(BEFORE)],
        styles.PERCENT,
    )


def _cross_check_outflow(book: Book, results: Results, table: Table) -> None:
    assert book.roster is not None
    banks, rates = results.banks, book.roster
    terms = []
    for item, kind, rate in zip(rates.labels, rates[KIND], rates[RATE], strict=True):
        place = book.keep("An item's column", xl.MATCH(1, banks.header.eq(item) * 1, 0))
        share = kind.eq(LIABILITY) * (1 - (1 - rate) ** book.inputs["run_days"])
        terms.append(xl.SUM(column_of(banks, place)) * share)
    plain = book.workings.table("Outflow by item", {"Outflow": terms}).labels
    cross_check(
        book,
        tr("outflow of funding"),
        "The system's outflow",
        ("Figure", ["Outflow"]),
        [xl.SUM(plain)],
        [results.of_system("Outflow", table)],
        results.amount_format,
        unit=xl.SUM(banks[col.RWA]),
    )
