"""The quarterly returns and factors, and their description."""

from dataclasses import dataclass

from xlrisk.default import x13
from xlrisk.default.irregular import QUARTERS
from xlrisk.notation.wording import tr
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
    fn,
    lines,
    or_na,
    series_of,
    translated,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, INK, PERCENT, RED, SHORT, WHOLE_PERCENT
from xlrisk_workbooks.loading.failed_banks import exits
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.default import roles

GROWTH, INFLATION = tr("GDP growth"), tr("Inflation")
# Two rows of charts then fit on a printed page.
CHART_ROWS = 14

_EQUAL_WEIGHTS, _BANK_INDEX = tr("Banks, equal weights"), tr("Bank index")


@dataclass(frozen=True)
class Quarters:
    banks: Table
    system: Table
    market: Ref
    factors: Table
    riskfree: Table
    trading: int
    """How many banks still trade. They come first, and only they are ranked."""
    has_equal_weights: bool

    @property
    def names(self) -> list[Ref]:
        """The banks', then the system's."""
        return [*self.banks.header, self.system.header]

    @property
    def printed_names(self) -> list[Expr]:
        """The same for the report, which translates a name that xlrisk gave to the system."""
        return [*self.banks.header, translated(self.system.header, (_EQUAL_WEIGHTS, _BANK_INDEX))]

    @property
    def returns(self) -> list[Ref]:
        return [*map(self.banks.__getitem__, range(len(self.banks.header))), self.system[0]]

    def model(self, lags: Ref) -> tuple[Expr, ...]:
        """What follows the returns in every APT function."""
        return self.market, self.factors.all, self.riskfree.all, lags


def lay_out_series(book: Book) -> Quarters:
    prices, economy, method = book.tables[PRICES], book.tables["economy"], book.inputs["method"]
    if method.value == "x13" and not x13.find_program():
        raise ParameterQuestion(
            'X-13 is not available on this computer. Choose "stl" as the method.', "method", ["stl"]
        )
    page = book.wide_page("Quarters", "Returns and factors, quarter by quarter")
    returns = page.table("Simple returns", or_na(fn.SIMPLE_RETURNS(prices.all)), PERCENT)
    assert book.roster is not None
    stated, dates = book.roster[roles.ROLE].values, returns.labels
    count = stated.count(roles.BANK)
    banks = Table(page.define("bank_returns", returns.all[:, : count + 1]))
    whole: tuple[Ref | str, Expr] = (
        (returns.header[count], returns[count])
        if roles.BANK_INDEX in stated
        else (_EQUAL_WEIGHTS, or_na(fn.SYSTEM_RETURNS(banks.body)))
    )
    system = page.table("The system", [("Date", dates), whole], PERCENT, name="banking_system")
    gdp, cpi, rate = (economy[name] for name in roles.ECONOMY)
    growth = page.table(
        "Growth over the quarter",
        {"Date": dates, GROWTH: gdp[1:] / gdp[:-1] - 1, INFLATION: cpi[1:] / cpi[:-1] - 1},
        PERCENT,
    )
    year = book.keep("Quarters in a year", QUARTERS)
    factors = page.table(
        "Surprises (irregular components)",
        fn.IRREGULAR(growth.all, year, method),
        PERCENT,
        name="surprises",
    )
    riskfree = page.table(
        "Risk-free rate",
        {"Date": dates, "For the quarter": (1 + rate[1:] / 100) ** (1 / year) - 1},
        PERCENT,
        name="riskfree_rate",
    )
    market, trading = page.define("market_returns", returns[-1]), count - len(exits(book.data))
    return Quarters(
        banks, system, market, factors, riskfree, trading, roles.BANK_INDEX not in stated
    )


def describe(book: Book, quarters: Quarters) -> Table:
    page = book.page("Returns", "Returns and the factors that should explain them")
    names = [*quarters.names, book.tables[PRICES].header[-1]]
    returns = [*quarters.returns, quarters.market]
    measures = {
        "Average": xl.AVERAGE,
        "Median": xl.MEDIAN,
        "Maximum": xl.MAX,
        "Minimum": xl.MIN,
        "Standard deviation": lambda one: xl.IFERROR(xl.STDEV(one), NO_VALUE),
        "Quarters": xl.COUNT,
    }
    statistics = page.table(
        "Table 1. Quarterly returns",
        {"Series": names} | {label: [*map(of, returns)] for label, of in measures.items()},
        {"Quarters": "0", "*": PERCENT},
    )
    _unit_roots(book, page, quarters, names)
    _figure_1(page, quarters, names[-1])
    return statistics


def _unit_roots(book: Book, page: Page, quarters: Quarters, names: list[Ref]) -> None:
    tested = [quarters.banks.all, quarters.system.all, quarters.market, quarters.factors.all]
    tables = [book.workings.table("Unit roots", or_na(fn.UNIT_ROOT(one))) for one in tested]
    shown = ("ADF statistic", "ADF p-value", "PP statistic", "PP p-value", "Verdict")
    labels = [*names, *(name & " surprise" for name in quarters.factors.header)]
    page.table(
        "Table 2. Unit-root tests",
        {"Series": labels} | {key: [cell for one in tables for cell in one[key]] for key in shown},
        {"ADF statistic": SHORT, "PP statistic": SHORT, "*": DECIMAL},
        note="Augmented Dickey-Fuller (ADF) and Phillips-Perron (PP), with a constant and a trend. "
        "The regression needs stationary series. The verdict is at 5%, by critical values for this "
        "number of quarters; the p-values are for large samples. On ten years the ADF test often "
        "lacks the power to show that a series is stationary.",
    )


def _figure_1(page: Page, quarters: Quarters, market_name: Ref) -> None:
    dates, axis = quarters.banks.labels, Axis("Return over the quarter", WHOLE_PERCENT)
    system = Series(quarters.system.header, quarters.system[0], INK)
    market = Series(market_name, quarters.market, RED, dashed=True)
    page.charts(
        lines("Figure 1a. The banks' returns", dates, series_of(quarters.banks), axis),
        lines("Figure 1b. The system and the market", dates, [system, market], axis),
        rows=CHART_ROWS,
    )
    page.charts(
        *(
            lines(
                f"Figure 1{letter}. The system and surprises in {subject}",
                dates,
                [system, Series(name, quarters.factors[name], RED, dashed=True, right_axis=True)],
                axis,
                right_axis=Axis("Surprise (dashed)", "0.0%"),
            )
            for letter, name, subject in (("c", GROWTH, GROWTH), ("d", INFLATION, "inflation"))
        ),
        rows=CHART_ROWS,
    )
