"""One sheet for each part of the index: its course, heat map, weights, correlations and sources."""

from dataclasses import replace
from itertools import combinations

from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Chart,
    Expr,
    Look,
    Ref,
    Series,
    Table,
    bars,
    date_text,
    fn,
    leading_colours,
    lines,
    or_na,
    paragraph,
    say,
    series_of,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, GREY, MOST_COLOURED_LINES, SHORT, WHOLE
from xlrisk_workbooks.studies.stability.index import LEVEL, Index
from xlrisk_workbooks.studies.stability.paper import GROUP, group_shown, indicator_shown

STRESS = tr("Stress", "the level of a stability index")

_RECENT_PERIODS = 12
_INDEX_AXIS = Axis(STRESS, SHORT, {"min": 0})
_UNIT_AXIS = Axis(STRESS, "0.0", {"min": 0, "max": 1})


def draw_index(book: Book, index: Index) -> None:
    page = book.page(
        "Index",
        "The index and its sub-indices",
        paragraph(
            "Higher means more stress.",
            xl.IF(
                index.is_revised,
                "New data revise the IASF's past. CISS uses only what was known at each date.",
                "The IASF and CISS both use only what was known at each date.",
            ),
            "The sheet Through time has the numbers.",
        ),
    )
    page.portrait = True
    page.charts(index_chart("Figure 3. The index (IASF), with CISS", index))
    page.charts(sub_index_chart("Figure 4. The sub-indices of the IASF", index, index.groups))
    of_ciss = series_of(index.ciss, first=1, colours=index.colours)
    page.charts(lines("The sub-indices of CISS", index.iasf.labels, of_ciss, _UNIT_AXIS))


def index_chart(title: str, index: Index) -> Chart:
    both = [Series("IASF", index.values), Series("CISS", index.ciss[0], GREY, dashed=True)]
    return lines(title, index.iasf.labels, both, _INDEX_AXIS)


def sub_index_chart(title: str, index: Index, groups: Ref) -> Chart:
    """`groups` are their names in the legend."""
    series = _renamed(series_of(index.iasf, first=1, colours=index.colours), groups)
    return lines(title, index.iasf.labels, series, _UNIT_AXIS)


def contributions_chart(index: Index, groups: Ref) -> Chart:
    """`groups` are their names in the legend."""
    table, count = index.contributions, len(groups)
    # Grey parts of one bar could not be told apart.
    colours = index.colours if count <= MOST_COLOURED_LINES else None
    series = _renamed(series_of(table, count, colours=colours), groups)
    series.append(Series(tr("Correlation effect"), table[count], GREY))
    title, axis = tr("Contributions to the IASF"), Axis(STRESS, SHORT)
    return bars(title, table.labels, series, axis, tr("Date"), stacked=True)


def _renamed(series: list[Series], names: Ref) -> list[Series]:
    return [replace(one, name=name) for one, name in zip(series, names, strict=True)]


def draw_heat_map(book: Book, index: Index) -> None:
    page = book.page(
        "Heat map",
        tr("Where the stress is"),
        xl.IF(
            index.is_revised,
            tr(
                "0 is an indicator's calmest value in the whole sample, and 1 its most stressed. "
                "The Scaled sheet has every period."
            ),
            tr(
                "0 is an indicator's calmest value up to that period, and 1 its most stressed so "
                "far. The Scaled sheet has every period."
            ),
        ),
        in_report=True,
    )
    recent = slice(-_RECENT_PERIODS, None)
    periods = xl.TRANSPOSE(index.scaled.labels[recent])
    table = page.table(
        tr("The latest periods"),
        [
            (tr("Indicator"), [*map(indicator_shown, index.members.labels)]),
            (GROUP, [*map(group_shown, index.members[GROUP])]),
            (periods, xl.TRANSPOSE(index.scaled.body[recent, :])),
        ],
        {"header": "yyyy-mm", "*": SHORT},
    )
    # A colour scale spans the values that it covers: with the key among them, that is 0 to 1.
    key_row, cells = page.reserve(), table.body[:, 1:]
    page.put(key_row, 0, tr("Key", "to the colours"), Look("cell"))
    for across, value in enumerate((0.0, 1.0), cells.left):
        page.put(key_row, across, value, Look("cell", SHORT, "right"))
    page.heat(
        Ref.at(page.name, cells.top, cells.left, cells.cells[[*range(len(table)), 0]]), "high"
    )


def lay_out_weights(book: Book, index: Index) -> Table:
    page = book.page(
        "Weights",
        tr("Each indicator's weight in its group"),
        tr(
            "The slope comes from a regression of the scaled indicator on GDP growth. The weight "
            "is the slope's size as a share of the group's total. A positive slope means that the "
            "indicator shows more stress in a boom. These are the latest period's weights."
        ),
        in_report=True,
    )
    formats = {"Slope": DECIMAL, "Weight": "0.0%", "Rows used": WHOLE, "Rows dropped": WHOLE}
    weights = page.table(tr("Weights"), or_na(fn.FSI_WEIGHTS(*index.arguments)), formats)
    page.heat(weights["Weight"], "high")
    page.highlight(weights["Note"], {"Left out": "bad", "Missing": "warning"})
    return weights


def lay_out_correlations(book: Book, index: Index) -> Table | None:
    """Gives the latest matrix; a single group has none."""
    if (pairs := index.correlations) is None:
        return None
    page = book.page(
        "Correlations",
        "How the groups move together",
        "Near 1, two sub-indices have lately been on the same side of one half; near -1, on "
        "opposite sides. High correlations raise the index.",
    )
    count = len(index.groups)
    column = {pair: pairs[at] for at, pair in enumerate(combinations(range(count), 2))}

    def cell(first: int, second: int) -> Expr | float:
        pair = min(first, second), max(first, second)
        return 1.0 if first == second else index.now(column[pair])

    columns = [(name, [cell(i, j) for i in range(count)]) for j, name in enumerate(index.groups)]
    title = say("The correlations on {day}", day=date_text(index.now(pairs.labels)))
    matrix = page.table(title, [(GROUP, [*index.groups]), *columns], SHORT, heat="signed")
    axis = Axis("Correlation", "0.0", {"min": -1, "max": 1})
    series = series_of(pairs, colours=leading_colours(xl.INDEX(pairs.body, index.latest, 0)))
    page.charts(lines("Correlations through time", pairs.labels, series, axis), rows=24)
    return matrix


def draw_contributions(book: Book, index: Index) -> None:
    page = book.page(
        "Contributions",
        "What the index is made of",
        "The bars above zero are what each group would add if all moved as one. The correlation "
        "effect is what their actual correlations take off. Together they make the index.",
    )
    table, count = index.contributions, len(index.groups)
    page.charts(contributions_chart(index, index.groups), rows=20)
    peak = book.keep("Row of the highest index", xl.MATCH(xl.MAX(index.values), index.values, 0))
    columns = [table[at] for at in range(count + 2)]
    latest_day, peak_day = (date_text(xl.INDEX(table.labels, row)) for row in (index.latest, peak))
    page.table(
        say("Now ({now}) and at the peak ({peak})", now=latest_day, peak=peak_day),
        {
            "Part": [*table.header],
            "Now": [index.now(column) for column in columns],
            "Peak": [xl.INDEX(column, peak) for column in columns],
        },
        LEVEL,
    )
