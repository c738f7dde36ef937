"""The returns of today's banks, and the windows of days on which they are measured."""

from dataclasses import dataclass

from xlrisk.prices.weights import Against
from xlrisk_workbooks.kit import (
    PRICES,
    Book,
    Columns,
    Expr,
    Ref,
    Table,
    date_text,
    fn,
    or_na,
    say,
    tr,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import combined
from xlrisk_workbooks.kit.styles import DATE, PERCENT, WHOLE
from xlrisk_workbooks.loading.amounts import VALUES
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.monitor import data


@dataclass(frozen=True)
class Days:
    """Dated ranges over the same days, without headers."""

    returns: Expr
    system: Expr
    weights: Expr | None = None
    """At the previous close."""
    values: Expr | None = None


@dataclass(frozen=True)
class Panel:
    every_firm: Table
    """The returns of all the series, failed ones too."""
    banks: Ref
    """The names of today's banks, down a column."""
    returns: Table
    system: Table
    weights: Table | None
    values: Table | None
    """Market values, on the rows of `returns`."""
    others: Table | None
    """Without sizes, the mean return of the other banks, against which each bank is measured."""
    window: int
    recent: Table
    """The latest window's returns under their names."""
    earlier_rows: tuple[Ref, Ref]
    """The first and last row of the window that ends on the chosen date."""
    since: Ref

    @property
    def against(self) -> Against | None:
        return None if self.others is None else "others"

    @property
    def as_of(self) -> Ref:
        return self.recent.labels[-1]

    def days(self, rows: slice) -> Days:
        return Days(*(table.all[1:, :][rows, :] for table in self._tables))

    @property
    def window_length(self) -> Expr:
        """As a formula. The one on Inputs takes effect only on Rebuild."""
        return xl.ROWS(self.recent.labels)

    @property
    def latest(self) -> Days:
        return self.days(slice(-self.window, None))

    @property
    def earlier(self) -> Days:
        return Days(*(self.earlier_part(one.all[1:, :]) for one in self._tables))

    def earlier_part(self, cells: Ref) -> Expr:
        """INDEX():INDEX() follows the chosen date without being volatile, as OFFSET would be."""
        first, last = self.earlier_rows
        corners = xl.INDEX(cells, first, 1), xl.INDEX(cells, last, cells.shape[1])
        part = cells.cells[int(first.value) - 1 : int(last.value)]
        return combined(":".join(corner.text for corner in corners), part, corners)

    @property
    def _tables(self) -> list[Table]:
        return [self.returns, self.system, *(one for one in (self.weights, self.values) if one)]


def lay_out_panel(book: Book) -> Panel:
    prices = book.tables[PRICES]
    count = len(data.todays_banks(book.data.tables[PRICES], book.data))
    window = int(book.inputs["window"].value)
    if window > (longest := data.return_count(book.data) - data.FEWEST_TESTED_DAYS):
        raise ParameterQuestion(
            f"A window of {window:,} days leaves too few for the backtest. With these prices, set "
            f"the window to {longest:,} or less.",
            "window",
        )

    daily = book.wide_page("Returns", "Daily log returns")
    every_firm = daily.table("Returns", or_na(fn.LOG_RETURNS(prices.all)), PERCENT, name="returns")
    returns = Table(every_firm.all[:, : count + 1])
    weights = values = others = None
    if VALUES in book.tables:
        opening = fn.OPENING_WEIGHTS(book.tables[VALUES].all[:, : count + 1])
        weights = daily.table("Weights at the previous close", or_na(opening), PERCENT)
        # The first day has no return, so its row stands where a header would.
        values = Table(book.tables[VALUES].all[1:, : count + 1])
    else:
        others = daily.table("The other banks", or_na(fn.OTHERS_RETURNS(returns.all)), PERCENT)
    of_system = fn.SYSTEM_RETURNS(returns.all, weights.all if weights else None)
    system = daily.table("Today's banks together", or_na(of_system), PERCENT)
    last_rows: Columns = [
        ("Date", returns.labels[-window:]),
        (returns.header, returns.body[-window:, :]),
    ]
    recent = daily.table("The latest window", last_rows, PERCENT)
    banks = book.workings.table("Today's banks", {"Bank": [*returns.header]}).labels

    last = _row_of_chosen_date(book, returns.labels, recent)
    first = book.keep(
        "First row of the earlier window", xl.MAX(last - xl.ROWS(recent.labels) + 1, 1), WHOLE
    )
    since = book.keep("Last day of the earlier window", xl.INDEX(returns.labels, last), DATE)
    tables = returns, system, weights, values, others
    return Panel(every_firm, banks, *tables, window, recent, (first, last), since)


def _row_of_chosen_date(book: Book, dates: Ref, recent: Table) -> Ref:
    """A date that the data cannot serve, as after Import data, gives way to the usual one."""
    found = book.keep(
        "Row of the chosen date", xl.IFERROR(xl.MATCH(book.inputs["since"], dates, 1), 0), WHOLE
    )
    usual = book.keep("Days back if that date is unusable", data.usual_look_back(book.data), WHOLE)
    fewest = book.keep("Fewest days in the earlier window", data.SHORTEST_WINDOW, WHOLE)
    is_usable = xl.AND(found >= fewest, found < xl.ROWS(dates))
    row = xl.IF(is_usable, found, xl.ROWS(dates) - usual)
    last = book.keep("Last row of the earlier window", row, WHOLE)
    day = date_text(xl.INDEX(dates, last))
    book.check(
        tr("The date to compare with lies inside the data, with a whole window before it."),
        xl.AND(is_usable, found >= xl.ROWS(recent.labels)),
        xl.IF(
            is_usable,
            say(
                "The date to compare with, {day}, has less than a whole window of prices before "
                "it, so the earlier figures rest on fewer days than today's. Choose a later date "
                "on Inputs.",
                day=day,
            ),
            say(
                "The date to compare with is too early or too late for these prices, so changes "
                "are measured from {day} instead. Choose another date on Inputs.",
                day=day,
            ),
        ),
    )
    return last
