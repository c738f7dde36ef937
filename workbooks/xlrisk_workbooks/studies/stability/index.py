"""The tables with a row a period, which the other sheets draw and quote."""

from dataclasses import dataclass

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Ref,
    Table,
    column_of,
    fn,
    latest_figure,
    leading_colours,
    number_or_na,
    or_na,
    position,
    say,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT
from xlrisk_workbooks.studies.stability.data import INDICATORS
from xlrisk_workbooks.studies.stability.paper import GROUP, SIGN

LEVEL = "0.000"


@dataclass(frozen=True)
class Index:
    arguments: tuple[Ref, ...]
    """Those of IASF, which the FSI_ functions share."""
    members: Table
    """Each column of Data with its group and sign."""
    gdp: Ref
    scaled: Table
    iasf: Table
    ciss: Table
    contributions: Table
    correlations: Table | None
    latest: Ref
    """The row of the last period that has an index."""
    is_revised: Expr
    """Whether the scale is that of the whole sample, which new data change."""

    @property
    def groups(self) -> Ref:
        return self.iasf.header[1:]

    @property
    def values(self) -> Ref:
        return self.iasf[0]

    @property
    def colours(self) -> list[str]:
        """The groups', by their stress now."""
        return leading_colours(xl.INDEX(self.iasf.body[:, 1:], self.latest, 0))

    def now(self, column: Ref) -> Expr:
        return xl.INDEX(column, self.latest)

    def before(self, column: Ref) -> Expr:
        """In the period before the latest. The opening periods ensure that there is one."""
        return xl.INDEX(column, self.latest - 1)

    def on(self, day: Expr, column: Ref) -> Expr:
        return xl.IFNA(xl.INDEX(column, xl.MATCH(day, self.iasf.labels, 0)), NO_VALUE)


def compute_index(book: Book) -> Index:
    indicators, roster, inputs = book.tables[INDICATORS], book.roster, book.inputs
    assert roster is not None
    rows = [position(name, roster.labels) for name in indicators.header]
    members = book.workings.table(
        "Groups and signs, in the order of Data",
        {"Indicator": [*indicators.header]}
        | {name: [xl.INDEX(roster[name], row) for row in rows] for name in (GROUP, SIGN)},
    )
    chosen = book.keep("Position of GDP growth", position(inputs["gdp"], indicators.header))
    growth = column_of(indicators, chosen)
    gdp = book.workings.table(
        "GDP growth",
        {"Date": indicators.labels, "Growth": number_or_na(growth)},
        SHORT,
    )
    basis = indicators.all, members[GROUP], members[SIGN]
    book.tell_reading(
        say(
            'GDP growth is the series "{name}" ({figure}).',
            name=inputs["gdp"],
            figure=latest_figure(gdp, 0),
        )
    )
    scale = inputs["scaling"], inputs["scale_on"]
    arguments = *basis, gdp.all, inputs["smoothing"], inputs["start"], *scale

    page = book.wide_page("Through time", "The index and its parts in every period")
    iasf = page.table("The index and its sub-indices", or_na(fn.IASF(*arguments)), LEVEL)
    contributions = page.table("Contributions", or_na(fn.FSI_CONTRIBUTIONS(*arguments)), LEVEL)
    ciss = fn.CISS(*basis, smoothing=inputs["ciss_smoothing"], start=inputs["start"])
    ciss_table = page.table("CISS and its sub-indices", or_na(ciss), LEVEL)
    correlations = None
    if len(iasf.header) > 2:
        correlations = page.table("Correlations", or_na(fn.FSI_CORR(*arguments)), SHORT)
    scaled = book.wide_page("Scaled", "Scaled indicators: 0 is calm, 1 the most stressed").table(
        None,
        or_na(fn.FSI_NORMALIZE(indicators.all, members[SIGN], *scale)),
        SHORT,
        heat="high",
    )
    latest = book.latest_row("index", iasf)
    return Index(
        arguments,
        members,
        gdp[0],
        scaled,
        iasf,
        ciss_table,
        contributions,
        correlations,
        latest,
        inputs["scale_on"].ne("past"),
    )
