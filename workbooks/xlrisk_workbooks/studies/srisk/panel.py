"""The returns that every sheet starts from, and the models fitted to them."""

from dataclasses import dataclass

from xlrisk.srisk.conditional import DEFAULT_THRESHOLD
from xlrisk.srisk.long_run import DEFAULT_DECLINE
from xlrisk_workbooks.kit import (
    PRICES,
    Book,
    Expr,
    Operand,
    Page,
    Ref,
    Table,
    fn,
    in_words,
    is_zero,
    or_na,
    position,
    say,
    tr,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, MONEY, PERCENT, SCIENTIFIC, SHORT, WHOLE
from xlrisk_workbooks.loading.amounts import LIABILITIES, VALUES
from xlrisk_workbooks.loading.failed_banks import exits
from xlrisk_workbooks.studies.srisk.data import MARKET

ROW_COUNTS = dict.fromkeys(("Rows used", "Rows dropped"), WHOLE)

_METHODS = {
    "approx": tr("paper's approximation"),
    "normal": tr("approximation with normal shocks"),
    "beta": tr("beta to the index"),
    "simulation": "simulation",
}


@dataclass(frozen=True)
class Panel:
    returns: Table
    market: Table
    liabilities: Table
    values: Table
    daily: Page
    """The sheet for tables with a row a day."""
    focus: Ref
    """The position of the bank in focus."""
    ranked: int
    """How many banks still trade. They come first in every table."""
    takes_decline: Ref
    """Whether the chosen method uses the fall on Inputs."""
    usual_fall: Ref
    """The fall that the other methods stand for, if they have their usual threshold."""
    has_usual_threshold: Ref
    method: Ref
    """The chosen method, in words."""
    history_method: Ref
    """The option for past days, on which nothing is simulated."""
    unit: Ref
    """The title of an axis of amounts."""

    @property
    def as_of(self) -> Ref:
        return self.returns.labels[-1]

    @property
    def ranges(self) -> tuple[Ref, ...]:
        return self.returns.all, self.market.all, self.liabilities.all, self.values.all

    @property
    def ranked_ranges(self) -> tuple[Ref, ...]:
        """Without the banks that have failed."""
        if self.ranked == len(self.returns.header):
            return self.ranges
        return tuple(cells[:, : self.ranked + 1] for cells in self.ranges)

    def headline(self, book: Book, ranges: tuple[Ref, ...]) -> Expr:
        """SRISK_TABLE by the chosen method."""
        inputs = book.inputs
        decline = xl.IF(self.takes_decline, inputs["decline"], "")
        settings = inputs["capital_ratio"], inputs["method"], inputs["threshold"], decline
        return fn.SRISK_TABLE(*ranges, *settings, seed=inputs["seed"])

    def under(self, book: Book, method: str, decline: Operand | None = None) -> Expr:
        """Today's SRISK_TABLE by another method."""
        k, threshold = book.inputs["capital_ratio"], book.inputs["threshold"]
        return fn.SRISK_TABLE(*self.ranked_ranges, k, method, threshold, decline)

    @property
    def money(self) -> str:
        """Amounts kept in billions need decimals."""
        largest = xl.MAX(self.values.body).value
        return WHOLE if largest >= 1000 else MONEY


def method_name(option: Expr) -> Expr:
    return in_words(option, _METHODS)


def lay_out_returns(book: Book) -> Panel:
    tables, method = book.tables, book.inputs["method"]
    page = book.wide_page("Returns", "Daily log returns")
    returns, market = (
        page.table(title, or_na(fn.LOG_RETURNS(tables[source].all)), PERCENT, name=name)
        for title, source, name in (
            ("Banks", PRICES, "returns"),
            ("Market", MARKET, "market_returns"),
        )
    )
    daily = book.wide_page("Daily", "SRISK and MES on every day")
    focus = book.keep(
        "Position of the bank in focus", position(book.inputs["bank"], returns.header)
    )
    usual = book.keep("The approximation's one-day fall", abs(DEFAULT_THRESHOLD), PERCENT)
    is_usual = is_zero(xl.ABS(book.inputs["threshold"]) - usual)
    is_simulated = method.eq("simulation")
    return Panel(
        returns,
        market,
        tables[LIABILITIES],
        tables[VALUES],
        daily,
        focus,
        ranked=len(returns.header) - len(exits(book.data)),
        takes_decline=book.keep("The method uses the fall", xl.OR(method.eq("beta"), is_simulated)),
        usual_fall=book.keep("The approximation's fall in a crisis", DEFAULT_DECLINE, PERCENT),
        has_usual_threshold=book.keep("The one-day fall is the approximation's", is_usual),
        method=book.keep("The headline method", method_name(method)),
        history_method=book.keep("The history's method", xl.IF(is_simulated, "approx", method)),
        unit=book.keep("Axis of amounts", say("In {unit}", unit=unit_of(book.inputs["currency"]))),
    )


def lay_out_models(book: Book, panel: Panel) -> None:
    page = book.page(
        "Model",
        "The volatility and correlation models",
        "Tomorrow's variance is Omega + Alpha × shock² + Beta × today's variance, plus Gamma × "
        "shock² after a fall. A persistence near 1 means that turbulence fades slowly. Figures "
        "are daily.",
    )
    formats = {"Mean": "0.000%", "Omega": SCIENTIFIC, "Next volatility": PERCENT, "*": DECIMAL}
    formats |= {f"{name} t-value": "0.0" for name in ("Alpha", "Gamma", "Beta")}
    formats |= {"Log-likelihood": WHOLE} | ROW_COUNTS
    for whom, table in (("the market", panel.market), ("the banks", panel.returns)):
        page.table(f"GJR-GARCH volatility of {whom}", or_na(fn.GARCH_FIT(table.all)), formats)
    page.table(
        "Each bank's dynamic correlation (DCC) with the market",
        or_na(fn.DCC_FIT(panel.returns.all, panel.market.all)),
        formats | dict.fromkeys(("Mean correlation", "Next correlation", "Next beta"), SHORT),
        note="a is how much the correlation reacts to a day's news, and b how much of it remains "
        "a day later.",
    )
