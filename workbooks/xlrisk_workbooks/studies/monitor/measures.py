"""Every bank on every measure, in the latest window and in the earlier one."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from xlrisk.estimation.samples import YEAR
from xlrisk.forecasts.standings import (
    DELTA_COVAR,
    DISTANCE,
    EULER,
    GRANGER,
    LEAST_DENSITY,
    MES,
    OWN_LOSS,
    SPILLOVER,
    SRISK,
    TAIL_DEPENDENCE,
)
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Ref,
    Table,
    amount,
    check_units,
    count_true,
    fn,
    label_of_highest,
    last_number,
    number_or_na,
    or_all_na,
    or_na,
    percent,
    refusal_of,
    sentence,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.loading.amounts import LIABILITIES
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.monitor.panel import Days, Panel

_STALEST_LIABILITIES = 366


@dataclass(frozen=True)
class MereChance:
    """Whether a measure's order is noise, in the latest window and in the earlier one."""

    now: Ref
    then: Ref
    caution: Expr
    """A sentence for Summary when it is, and otherwise an empty text."""


@dataclass(frozen=True)
class Measure:
    name: str
    question: str
    number_format: str
    now: Ref
    then: Ref
    confidence: Table | None = None
    chance: MereChance | None = None
    warning: Expr | None = None
    """A sentence for the finding when the data seem wrong, and otherwise an empty text."""
    remark: Ref | None = None
    """A sentence for Summary."""


def in_a_sentence(name: str) -> str:
    """A measure's name without a capital that it owes to being a heading."""
    return name.lower() if name in (DISTANCE, OWN_LOSS, SPILLOVER, TAIL_DEPENDENCE) else name


def lay_out(book: Book, panel: Panel) -> list[Measure]:
    measures = [*_with_intervals(book, panel), *_from_the_network(book, panel)]
    if LIABILITIES in book.tables:
        return [*measures, *_from_balance_sheets(book, panel)]
    return [*measures, _own_tail_loss(book, panel)]


def _with_intervals(book: Book, panel: Panel) -> list[Measure]:
    page = book.page(
        "Confidence",
        "How sure are the rankings?",
        "From resampling runs of whole days. The ranges of ranks hold for all the banks at once "
        "with 90% confidence. Banks in different groups really differ.",
    )
    alpha, then = book.inputs["alpha"], panel.earlier

    def ranked(name: str, question: str, word: str, earlier: Expr, number_format: str) -> Measure:
        # Tail dependence has no level, so a change of alpha need not resample it.
        level = None if word == "tail_dep" else alpha
        draws, seed = book.inputs["draws"], book.inputs["seed"]
        formula = fn.RANK_CONFIDENCE(
            panel.recent.all, word, level, panel.latest.weights, draws, seed
        )
        if reason := refusal_of(formula):
            raise ParameterQuestion(
                f"The banks cannot be ranked on a window of {panel.window:,} days. "
                f"{reason} Change the window, or alpha.",
                "window",
                also=["alpha"],
            )
        formats = dict.fromkeys(("Rank", "Rank from", "Rank to", "Group", "Rows used"), WHOLE)
        formats |= dict.fromkeys(
            ("Probability most systemic", "Probability systemic"), WHOLE_PERCENT
        )
        table = page.table(name, or_na(formula), formats | {"*": number_format})
        past = _earlier(book, panel, name, xl.TRANSPOSE(earlier))
        return Measure(name, question, number_format, table["Estimate"], past, table)

    return [
        ranked(
            EULER,
            "does it cost the system more on bad days than its own risk suggests?",
            "sri_tvar",
            fn.SRI_TVAR(then.returns, alpha, then.weights),
            PERCENT,
        ),
        ranked(
            MES,
            "how much does it lose on the system's worst days?",
            "mes",
            fn.MES_HIST(then.returns, then.system, alpha),
            PERCENT,
        ),
        ranked(
            DELTA_COVAR,
            "how much does the system's VaR rise when it is in distress?",
            "delta_covar",
            fn.DELTA_COVAR(then.returns, then.system, alpha),
            PERCENT,
        ),
        ranked(
            TAIL_DEPENDENCE,
            "how closely do its extreme losses go with the system's, whatever their size?",
            "tail_dep",
            fn.TAIL_DEP(then.returns, then.system, "empirical"),
            SHORT,
        ),
    ]


def _own_tail_loss(book: Book, panel: Panel) -> Measure:
    def loss(days: Days) -> Expr:
        return xl.TRANSPOSE(fn.TVAR(days.returns, book.inputs["alpha"]))

    now = {"Bank": panel.banks, OWN_LOSS: or_all_na(loss(panel.latest), len(panel.banks), 1)}
    return Measure(
        OWN_LOSS,
        "how much does it lose on its own worst days? With liabilities, distance to default "
        "takes its place.",
        PERCENT,
        book.workings.table("Latest window", now)[0],
        _earlier(book, panel, OWN_LOSS, loss(panel.earlier)),
    )


def _from_the_network(book: Book, panel: Panel) -> list[Measure]:
    page = book.page("Network", "Who moves whom, in the latest window")
    count, counts = len(panel.banks), ("Rows used", "Rows dropped", "Links out", "Links in")
    formats = dict.fromkeys(counts, WHOLE)

    spillovers = page.table(
        "Spillovers (Diebold and Yilmaz)",
        or_na(fn.SPILLOVER_INDEX(panel.recent.all)),
        formats | {"*": "0.0%"},
        note="Under each bank's name: the share of the row's forecast variance that comes from it.",
    )
    page.heat(spillovers.body[:, -count:], "high")
    links = page.table(
        "Granger network (Billio and others)",
        or_na(fn.GRANGER_NETWORK(panel.recent.all)),
        formats | dict.fromkeys(("Out share", "In share", "Density"), WHOLE_PERCENT) | {"*": SHORT},
        note="Under each bank's name: the p-value of the link from the row to it. Chance alone "
        "makes one link in twenty, so a density near 5% is no network at all.",
    )
    then = panel.earlier.returns
    earlier_spillovers = _earlier_columns(book, spillovers, fn.SPILLOVER_INDEX(then))
    earlier_links = _earlier_columns(book, links, fn.GRANGER_NETWORK(then))
    return [
        Measure(
            SPILLOVER,
            "how much of the other banks' variance comes from it?",
            WHOLE_PERCENT,
            spillovers["To others"],
            earlier_spillovers("To others"),
        ),
        Measure(
            GRANGER,
            "how many banks' returns follow its own a day later?",
            WHOLE,
            links["Links out"],
            earlier_links("Links out"),
            chance=_chance_links(book, links["Density"][0], earlier_links("Density")[0]),
        ),
    ]


def _chance_links(book: Book, density: Ref, earlier_density: Ref) -> MereChance:
    least = book.keep("Least density of Granger links that counts", LEAST_DENSITY, PERCENT)
    now = book.keep("Most Granger links are chance", density < least)
    then = book.keep("Most were on the earlier date", earlier_density < least)
    caution = xl.IF(
        now.eq(then),
        xl.IF(now, "Here Granger links are left out, as chance would give most of them. ", ""),
        sentence(
            "Granger links count only in the ",
            xl.IF(now, "earlier", "latest"),
            " window, as chance alone would give most of them in the other. ",
        ),
    )
    return MereChance(now, then, caution)


def _from_balance_sheets(book: Book, panel: Panel) -> list[Measure]:
    assert panel.values is not None
    page = book.page("Capital", "Capital shortfall and distance to default")
    owed = Table(book.tables[LIABILITIES].all[:, : len(panel.banks) + 1])
    values, year = panel.values, book.keep("Trading days in a year", YEAR, WHOLE)

    def srisk(days: Days) -> Expr:
        return fn.SRISK_TABLE(
            days.returns, days.system, owed.all, days.values, book.inputs["capital_ratio"], "beta"
        )

    def merton(title: str, row: Expr, part: Callable[[Ref], Expr]) -> Table:
        quarter = xl.MATCH(xl.INDEX(panel.returns.labels, row), owed.labels, 1)
        banks = range(len(panel.banks))
        inputs = {
            "Market value": [last_number(part(values[bank])) for bank in banks],
            "Liabilities": [xl.INDEX(owed[bank], quarter) for bank in banks],
            "Volatility": [xl.STDEV(part(panel.returns[bank])) * xl.SQRT(year) for bank in banks],
        }
        known = {name: [*map(number_or_na, cells)] for name, cells in inputs.items()}
        given = book.workings.table(title, {"Bank": panel.banks} | known)
        distances = [
            xl.IFERROR(fn.MERTON_DISTANCE(*given.row(bank), book.inputs["riskfree"]), NO_VALUE)
            for bank in banks
        ]
        return page.table(
            title,
            [("Bank", panel.banks), (given.header, given.body), ("Distance", distances)],
            {"Volatility": WHOLE_PERCENT, "Distance": SHORT, "*": WHOLE},
        )

    shortfalls = page.table(
        "SRISK",
        or_na(srisk(replace(panel.latest, returns=panel.recent.all))),
        dict.fromkeys(("Share", "MES", "LRMES", "LRMES standard error"), PERCENT)
        | {"Leverage": SHORT, "Beta": SHORT, "*": WHOLE},
        note=sentence(
            "In ",
            unit_of(book.inputs["currency"]),
            ". The crisis is a fall of 40% in these banks together, scaled by each one's beta, "
            "so the figures differ from those against an index.",
        ),
    )
    oldest = book.keep("Greatest age of the liabilities, in days", _STALEST_LIABILITIES, WHOLE)
    book.check(
        "The liabilities are at most a year older than the last price.",
        panel.recent.labels[-1] - xl.MAX(owed.labels) <= oldest,
        "SRISK and distance to default use the last ones given. Add newer ones, and Rebuild.",
    )
    now = merton(
        "Distance to default", xl.ROWS(values.labels), lambda cells: cells[-panel.window :]
    )
    then = merton(
        "Distance to default on the earlier date", panel.earlier_rows[1], panel.earlier_part
    )
    return [
        Measure(
            SRISK,
            "how much capital would others have to find for it in a crisis? Banks with a surplus "
            "tie at none.",
            WHOLE,
            shortfalls["SRISK"],
            _earlier_columns(book, shortfalls, srisk(panel.earlier))("SRISK"),
            warning=check_units(book, shortfalls["Leverage"]),
            remark=_shortfall_in_words(book, shortfalls),
        ),
        Measure(
            DISTANCE,
            "by how many standard deviations do its assets exceed its liabilities?",
            SHORT,
            now["Distance"],
            then["Distance"],
        ),
    ]


def _shortfall_in_words(book: Book, table: Table) -> Ref:
    shortfalls = table["SRISK"]
    lacking = xl.IF(xl.ISNUMBER(shortfalls), xl.IF(shortfalls > 0, shortfalls, 0), 0)
    count = book.keep("Banks that would lack capital", count_true(lacking > 0))
    total = book.keep("Capital that they would lack", xl.SUM(lacking), WHOLE)
    lacks = " would be short of capital by " & amount(total, book.inputs["currency"])
    first = label_of_highest(table.labels, shortfalls)
    several = sentence(
        count,
        " banks",
        lacks,
        " in all, ",
        first,
        " the most (",
        percent(xl.MAX(shortfalls) / total, 0),
        ").",
    )
    outcome = xl.IF(
        count > 1,
        several,
        xl.IF(count > 0, first & lacks & ".", "no bank would be short of capital."),
    )
    text = xl.IF(
        xl.COUNT(shortfalls) > 0,
        "If bank shares fell by 40%, " & outcome,
        "No bank has an SRISK.",
    )
    return book.keep("Shortfall", text)


def _earlier(book: Book, panel: Panel, name: str, column: Expr) -> Ref:
    cells = or_all_na(column, len(panel.banks), 1)
    return book.workings.table("Earlier window", {"Bank": panel.banks, name: cells})[0]


def _earlier_columns(book: Book, like: Table, table: Expr) -> Callable[[str], Ref]:
    """Columns by the latest window's headers, as a table that fails has none of its own."""
    earlier = book.workings.table("Earlier window", or_all_na(table, *like.all.shape))
    return lambda header: earlier[like.header.values.index(header)]
