"""Tables and charts for more banks than a page or a chart can show."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlrisk.estimation.by_firm import OK
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.charts import Axis, Series
from xlrisk_workbooks.kit.figures.crowding import place_firm_charts
from xlrisk_workbooks.kit.figures.rankings import bar_series, horizontal_bars, ranking_bars
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.lookups import count_true
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.formulas.sentences import say
from xlrisk_workbooks.kit.page import Content, Formats, Page

LEADERS = 15
# A legend takes the height of so many bars. Without that room Calc drops every other name.
_LEGEND_BARS = 3


class Standings:
    """The banks in the order of one figure, for any number of tables."""

    def __init__(self, book: Book, names: Ref, by: Ref, *, highest_first: bool = True) -> None:
        work = book.workings
        rows = work.table("Standings: rows", {"Row": [*range(1, len(by) + 1)]}).labels
        columns = book.ranked(by, {"Row": rows, "Bank": names}, highest_first=highest_first)
        order = work.table("Standings", columns)
        self.rows, self.names = order.labels, order["Bank"]

    def of(self, cells: Ref) -> list[Expr]:
        """A column of the data's order, in this one."""
        return [xl.INDEX(cells, row) for row in self.rows]

    def table(
        self,
        page: Page,
        title: str,
        columns: Mapping[str, Ref] | Sequence[tuple[Content, Ref]],
        formats: Formats = None,
        *,
        note: Content = None,
        most: int | None = None,
    ) -> Table:
        pairs = columns.items() if isinstance(columns, Mapping) else columns
        listed = [(tr("Bank"), [*self.names]), *((head, self.of(cells)) for head, cells in pairs)]
        if most is not None and most < len(self.rows):
            title = say(
                "{title}: the first {most} of {count}",
                title=title,
                most=str(most),
                count=str(len(self.rows)),
            ).value
        table = page.table(
            title, [(head, cells[:most]) for head, cells in listed], formats, note=note
        )
        page.portrait = True
        for column in range(len(table.header)):
            if not all(isinstance(one, str) and len(one) > 1 for one in table[column].values):
                page.align(table.all[:, column + 1], "right")
        return table


def chart_leaders(
    book: Book,
    page: Page,
    title: str,
    table: Table,
    column: str,
    axis: Axis,
    named: Sequence[Operand] | None = None,
    *,
    highest_first: bool = True,
) -> None:
    """Bars for the first banks of a sorted table."""
    names, figure = table.labels[:LEADERS], Series(column, table[column][:LEADERS])
    chart = ranking_bars(
        book,
        title,
        names,
        figure,
        axis,
        highest_first=highest_first,
        named=named and named[:LEADERS],
    )
    place_firm_charts(page, names, chart)


def chart_parts(page: Page, title: str, table: Table, parts: Sequence[Series], axis: Axis) -> None:
    """The same, with each bar made of parts that add up to the table's first figure."""
    names = table.labels[:LEADERS]
    series = [bar_series(one.name, names, one.values[:LEADERS], one.colour) for one in parts]
    chart = horizontal_bars(title, series, axis, len(names) + _LEGEND_BARS)
    place_firm_charts(page, names, replace(chart, kind=chart.kind | {"subtype": "stacked"}))


def column_alone(book: Book, result: Expr, header: str) -> Ref:
    """One column of a function's table, on Workings."""
    column = xl.INDEX(result, 0, result.cells[0].tolist().index(header) + 1)
    return book.workings.table(header, column).labels


def check_notes(book: Book, method: str, table: Table) -> None:
    """Show a function's first doubt among the checks. `method` is its name in a sentence."""
    notes = table.body[:, -1]
    doubts = notes.ne(OK)
    at = xl.MAX(book.workings.first_where(f"Note on {method}", table.labels, doubts)[0], 1)
    count = count_true(doubts)
    # In an array formula, Excel's IF gives no text of more than 255 characters.
    alike = book.keep(f"Rows with that note on {method}", count_true(notes.eq(xl.INDEX(notes, at))))
    problem = xl.IF(
        alike.eq(xl.ROWS(notes)),
        say(
            "The results of {method} are in doubt. {note}", method=method, note=xl.INDEX(notes, at)
        ),
        say(
            "The results of {method} are in doubt for {names}. For {first}, this is why: {note}",
            method=method,
            names=book.names_where(f"Doubts on {method}", table.labels, doubts),
            first=xl.INDEX(table.labels, at),
            note=xl.INDEX(notes, at),
        ),
    )
    label = say("The data raise no doubt about the results of {method}.", method=method).value
    book.check(label, count.eq(0), problem)
