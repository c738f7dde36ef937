"""The banks, their weights and returns, and the statistics of those returns."""

from dataclasses import dataclass

from xlrisk_workbooks.kit import (
    NO_VALUE,
    PRICES,
    Axis,
    Book,
    Expr,
    Page,
    Ref,
    Series,
    Table,
    as_given,
    fn,
    iso_date,
    lines,
    number_or_na,
    or_na,
    place_firm_charts,
    position,
    ranking_bars,
    sentence,
    series_of,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, MONEY, PERCENT, SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.euler.data import SHARES, VALUES

SAME_DAY, PREVIOUS_CLOSE = "same day", "previous close"


@dataclass(frozen=True)
class System:
    page: Page
    composition: Table
    closing_weights: Table
    returns: Table
    weights: Table
    system_returns: Table
    focus: Ref
    """The position of the bank in focus."""

    @property
    def banks(self) -> Ref:
        return self.composition.labels


def lay_out_system(book: Book) -> System:
    prices, values = book.tables[PRICES], book.tables.get(VALUES)
    page = book.page("Composition", "The system: its banks and their weights")
    counts = _counts_on_inputs(book) if values is None else _counts_implied(prices, values)
    listed = book.workings.table("Share counts", {"Bank": [*prices.header], SHARES: counts})
    shares, last_prices = listed[SHARES], prices.row(-1)

    daily = book.wide_page("Returns", "Daily log returns and weights")
    returns = daily.table("Returns", or_na(fn.LOG_RETURNS(prices.all)), PERCENT, name="returns")
    equal = xl.ISNUMBER(prices.body) / xl.COLUMNS(prices.body)
    sizes = (prices.body, shares) if values is None else (values.body, xl.ISTEXT(listed.labels) * 1)
    by_value = xl.IFNA(fn.CAP_WEIGHTS(*sizes), NO_VALUE)
    closing = daily.table(
        "Weights at the close",
        [("Date", prices.labels), (prices.header, xl.IF(xl.COUNT(shares).eq(0), equal, by_value))],
        PERCENT,
    )
    is_same_day = book.inputs["weighting"].eq(SAME_DAY)
    chosen = xl.IF(is_same_day, closing.body[1:], or_na(fn.OPENING_WEIGHTS(closing.body)))
    weights = daily.table(
        "Weights of the returns",
        [("Date", returns.labels), (prices.header, chosen)],
        PERCENT,
        name="weights",
    )
    of_system = daily.table("System", or_na(fn.SYSTEM_RETURNS(returns.all, weights.all)), PERCENT)

    composition = page.table(
        "Table 3. Composition on " & iso_date(prices.labels[-1]),
        {
            "Bank": [*listed.labels],
            SHARES: [*shares],
            "Price": [number_or_na(price) for price in last_prices],
            "Market value": [
                xl.IF(xl.COUNT(count, price).eq(2), count * price, NO_VALUE)
                for count, price in zip(shares, last_prices, strict=True)
            ],
            "Weight": [*closing.row(-1)],
        },
        {SHARES: WHOLE, "Price": MONEY, "Market value": WHOLE, "Weight": PERCENT},
        note=xl.IF(
            xl.COUNT(shares).eq(0),
            "There are no share counts on Inputs, so the banks count equally.",
            xl.IF(
                is_same_day,
                "As in the paper, each day's returns are weighted by that day's market values, "
                'which understates a crash. Inputs offers "previous close".',
                "Each day's returns are weighted by the market values at the previous close.",
            ),
        ),
    )
    focus = book.keep("Position of the bank in focus", position(book.inputs["bank"], prices.header))
    return System(page, composition, closing, returns, weights, of_system, focus)


def _counts_on_inputs(book: Book) -> list[Expr]:
    roster = book.roster
    assert roster is not None
    if isinstance(roster[SHARES][0].value, float):
        count = as_given(roster[SHARES][0])
        book.tell_reading(sentence("Share counts: ", roster.labels[0], " has ", count, " shares."))
    names = book.tables[PRICES].header
    return [number_or_na(xl.INDEX(roster[SHARES], position(name, roster.labels))) for name in names]


def _counts_implied(prices: Table, values: Table) -> list[Expr]:
    """On the last day, in the unit of the market values."""
    pairs = zip(values.row(-1), prices.row(-1), strict=True)
    return [xl.IF(xl.COUNT(value, price).eq(2), value / price, NO_VALUE) for value, price in pairs]


def draw_weights(book: Book, system: System, colours: list[str]) -> None:
    axis, closing = Axis("Weight", WHOLE_PERCENT, {"min": 0}), system.closing_weights
    last = Series("Weight", system.composition["Weight"])
    place_firm_charts(
        system.page,
        system.banks,
        ranking_bars(book, "Weights on the last day", system.banks, last, axis),
        lines("Weights through time", closing.labels, series_of(closing, colours=colours), axis),
    )


def describe(book: Book, system: System) -> Table:
    page = book.page("Statistics", "The banks' daily log returns")
    returns = system.returns.all
    in_percent = ("Minimum", "Mean", "Maximum", "Standard deviation", "Unchanged share")
    formats = dict.fromkeys(in_percent, PERCENT)
    formats |= dict.fromkeys(("Skewness", "Kurtosis", "ADF statistic", "Tail index"), SHORT)
    formats |= dict.fromkeys(("Hill k", "Rows used", "Rows dropped"), WHOLE)
    statistics = page.table(
        "Table 4. Summary statistics",
        xl.TRANSPOSE(or_na(fn.RETURN_STATS(returns))),
        formats | {"*": DECIMAL},
        note="Kurtosis is 3 for a normal distribution. The Hill index is for losses. The paper "
        "reads an entropy above 3.5 bits as a warning, but this entropy counts distinct values, so "
        "it mostly shows how seldom a price stands still (see Unchanged share). SHANNON_ENTROPY "
        "with bins does not have that fault.",
    )
    for title, kind in (("Pearson's correlation", "pearson"), ("Kendall's tau", "kendall")):
        matrix = or_na(fn.CORR_MATRIX(returns, kind))
        page.table(f"Figure 1. {title}", matrix, SHORT, heat="signed")
    return statistics
