"""The tables with a row a quarter, which the other sheets draw and quote."""

from dataclasses import dataclass, replace

from xlrisk.cycle.rows import QUARTERS_IN_A_YEAR
from xlrisk.roles.economy import OF_EACH_QUARTER
from xlrisk.roles.growth_basis import ANNUALISED, ON_THE_QUARTER, ON_THE_YEAR, Basis
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Page,
    Ref,
    Table,
    check_size,
    column_of,
    fn,
    number_or_na,
    or_na,
    position,
    quarter_of,
    refusal_of,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT, WHOLE_PERCENT
from xlrisk_workbooks.studies.cycle import roles
from xlrisk_workbooks.studies.cycle.data import ECONOMY, STABILITY, in_use

AT_RISK, MEDIAN, CHANCE = tr("Growth at risk"), tr("Median"), 5
GAP_COLUMNS, FORECAST_COLUMNS, RECORD_COLUMNS = 5, 7, 4

_OWN_GDP = tr(
    "Nominal GDP is taken as each quarter's own. To confirm that, or to say that it is at an "
    "annual rate or sums four quarters, choose its role on Sources."
)
_BASES = {
    ANNUALISED: tr(
        "Growth is taken as annualised. If it is quarter on quarter or year on year, "
        "choose that under Role on Sources."
    ),
    ON_THE_QUARTER: tr("Growth is quarter on quarter, and is compounded to an annual rate."),
    ON_THE_YEAR: tr("Growth is year on year, and is used as it is."),
}


@dataclass(frozen=True)
class History:
    """A function's table, with the row of its latest figure."""

    formula: Expr
    table: Table
    latest: Ref

    @property
    def dates(self) -> Ref:
        return self.table.labels

    @property
    def quarter(self) -> Expr:
        return quarter_of(xl.INDEX(self.dates, self.latest))

    @property
    def note(self) -> Expr:
        """That of the latest row."""
        return xl.INDEX(self.formula, self.latest + 1, self.table.all.shape[1] + 1)

    def now(self, column: str | int, quarters_ago: int = 0) -> Expr:
        row = self.latest - quarters_ago if quarters_ago else self.latest
        return xl.INDEX(self.table[column], row)


@dataclass(frozen=True)
class Gap(History):
    credit: Table
    gdp: Table | None


@dataclass(frozen=True)
class Forecast(History):
    growth: Table
    conditions: Table
    basis: Basis
    """That of the growth on Data."""


def compute_gap(book: Book, page: Page) -> Gap | str:
    """Or why there is none: nothing if Data has no credit."""
    used, inputs = in_use(book.data), book.inputs
    if not (header := used.get(roles.RATIO) or used.get(roles.CREDIT)):
        return ""
    credit, gdp = _series(book, header, number_or_na(_column(book, header))), None
    if name := used.get(roles.GDP):
        gdp = _series(book, name, number_or_na(_column(book, name)))
        book.tell_reading(_OWN_GDP)
    elif name := used.get(roles.ANNUAL_GDP):
        yearly = _column(book, name)
        quarterly = where_known(yearly / QUARTERS_IN_A_YEAR, yearly)
        gdp = _series(book, f"{roles.GDP} ({OF_EACH_QUARTER})", quarterly)
    elif name := used.get(roles.YEARS_GDP):
        owed, yearly = _column(book, header), _column(book, name)
        ratio = xl.IF(xl.ISNUMBER(owed) * xl.ISNUMBER(yearly), 100 * owed / yearly, NO_VALUE)
        credit = _series(book, header.replace(roles.CREDIT, roles.RATIO, 1), ratio)
    formula = credit_gap(book, credit.all, gdp)
    if reason := refusal_of(formula):
        return reason
    table = page.table("The credit gap", leading_columns(formula, GAP_COLUMNS), SHORT)
    check_size(
        book,
        tr("The tables are sized to the first gap on Inputs."),
        inputs["min_rows"].eq(inputs["min_rows"].value),
        tr("The tables were built for another first gap."),
    )
    return Gap(formula, table, book.latest_row("gap", table, "Gap"), credit, gdp)


def credit_gap(book: Book, credit: Ref, gdp: Table | None) -> Expr:
    options = {name: book.inputs[name] for name in ("smoothing", "low", "high", "min_rows")}
    return fn.CREDIT_GAP(credit, gdp.all if gdp else None, **options)


def compute_forecast(book: Book, page: Page, gap: Gap | None) -> Forecast | str:
    """Or why there is none: nothing if Data has no growth."""
    used, inputs = in_use(book.data), book.inputs
    basis = ANNUALISED
    if name := used.get(roles.GROWTH):
        given, basis = _column(book, name), roles.basis_of(name)
        annualised = where_known(100 * ((1 + given / 100) ** QUARTERS_IN_A_YEAR - 1), given)
        rates = annualised if basis == ON_THE_QUARTER else number_or_na(given)
        growth = _series(book, roles.GROWTH, rates)
        book.tell_reading(_BASES[basis])
    elif name := used.get(roles.REAL_GDP):
        growth = _series(book, roles.GROWTH, _growth_of(_column(book, name)))
    else:
        return ""
    if not (columns := _conditions(book, gap)):
        return tr(
            "It needs at least one financial condition. Add a series such as a stress index or a "
            "credit spread, a stability workbook, or the credit gap."
        )
    conditions = book.workings.table("Conditions", [("Date", growth.labels), *columns], SHORT)
    formula = fn.GROWTH_AT_RISK(
        growth.all, conditions.all, inputs["horizon"], inputs["alpha"], inputs["threshold"]
    )
    if reason := refusal_of(formula):
        return reason
    formats = {"*": SHORT, formula.cells[0, CHANCE + 1]: WHOLE_PERCENT}
    title = "Mean growth ahead, from one fit to all quarters"
    table = page.table(title, leading_columns(formula, FORECAST_COLUMNS), formats)
    latest = book.latest_row("forecast", table, AT_RISK)
    return Forecast(formula, table, latest, growth, conditions, basis)


def leading_columns(table: Expr, count: int) -> Expr:
    """Without its Note, which Summary quotes for the latest row only."""
    shown = or_na(table)
    return replace(shown, cells=shown.cells[:, :count])


def where_known(value: Expr, source: Expr) -> Expr:
    return xl.IF(xl.ISNUMBER(source), value, NO_VALUE)


def span_of(column: Ref) -> slice:
    """The rows from its first number to its last, for a chart."""
    known = [at for at, cell in enumerate(column.values) if isinstance(cell, float)]
    return slice(known[0], known[-1] + 1)


def _column(book: Book, header: str) -> Ref:
    return book.tables[ECONOMY][header]


def _series(book: Book, name: str, values: Expr | list[Expr | str]) -> Table:
    columns = {"Date": book.tables[ECONOMY].labels, name: values}
    return book.workings.table(f"{name}, with its dates", columns, SHORT)


def _growth_of(levels: Ref) -> list[Expr | str]:
    """In logs, so that the mean of four quarters is the year's growth whatever the seasons."""
    pairs = (levels[at - 1 : at + 1] for at in range(1, len(levels)))
    return [
        NO_VALUE,
        *(
            xl.IF(xl.COUNT(two).eq(2), 100 * QUARTERS_IN_A_YEAR * xl.LN(two[1] / two[0]), NO_VALUE)
            for two in pairs
        ),
    ]


def _conditions(book: Book, gap: Gap | None) -> list[tuple[Expr | str, Expr | list[Expr]]]:
    economy, inputs = book.tables[ECONOMY], book.inputs
    columns: list[tuple[Expr | str, Expr | list[Expr]]] = [
        (header, number_or_na(economy[at]))
        for at, header in enumerate(economy.header)
        if roles.of_header(header.value) == roles.CONDITION
    ]
    if (indices := book.tables.get(STABILITY)) is not None:
        chosen = book.keep("Position of the index", position(inputs["stress"], indices.header))
        index = column_of(indices, chosen)
        found = (xl.INDEX(index, xl.MATCH(day, indices.labels, 0)) for day in economy.labels)
        columns.append((inputs["stress"], [*map(number_or_na, found)]))
    if gap is not None:
        takes_gap = inputs["gap_as_condition"]
        check_size(
            book,
            tr("The tables are sized to the conditions chosen on Inputs."),
            takes_gap.eq(takes_gap.value),
            tr("The tables were built for other conditions."),
        )
        if takes_gap.value == "yes":
            columns.append(("Credit gap", gap.table["Gap"]))
    return columns
