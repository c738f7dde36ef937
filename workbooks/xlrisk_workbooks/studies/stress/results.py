"""Runs every scenario on Workings, and picks out the one that Inputs chooses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlrisk.notation.names import positions
from xlrisk.stress import columns as col
from xlrisk.stress.liquidity import HEADERS
from xlrisk.stress.scenario import FAILS, shock_named
from xlrisk.stress.settings import LABELS
from xlrisk.stress.solvency import AFTER, BEFORE, SHORTFALL
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Operand,
    Ref,
    Standings,
    Table,
    count_true,
    fn,
    is_under,
    is_zero,
    number_or_na,
    or_na,
    position,
    say,
    translated,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.kit.formulas.lookups import places
from xlrisk_workbooks.kit.key_figures import amount_format
from xlrisk_workbooks.loading.exposure_tables import EXPOSURES
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.stress import rates
from xlrisk_workbooks.studies.stress.causes import Cause, shown
from xlrisk_workbooks.studies.stress.labels import STATUSES, scenario_name
from xlrisk_workbooks.studies.stress.sample import BANKS
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS, columns_by_scenario, is_example

RATIO = "0.0%"
MULTIPLE, DAYS, LOWEST = "Multiple", "Days survived", "Lowest"


@dataclass(frozen=True)
class Run:
    """One scenario, and the three functions' tables for it."""

    name: Ref
    sizes: Ref
    """On Scenarios, with the row of years first."""
    years: int
    test: Table
    path: Table
    points: Table
    is_example: Operand


@dataclass(frozen=True)
class Results:
    """Columns are in the order of Data. `test` and `points` are those of the chosen scenario."""

    banks: Table
    names: Ref
    """As they are printed."""
    aliases: Ref
    minimum: Ref
    runs: Sequence[Run]
    chosen: Ref
    """The scenario's place among `runs`, from 1."""
    scenario: Ref
    """Its name, as it is printed."""
    test: Table
    points: Table
    statuses: Ref
    """As they are printed."""
    was_below: Ref
    is_named_to_fail: Ref
    least_multiple: Ref
    breaks_first: Ref
    standings: Standings
    """The bank with least room above its minimum comes first."""
    liquidity: Table | None
    has_exposures: bool
    causes: Sequence[Cause]
    """Those that the report shows."""

    def of_banks(self, column: str, table: Table | None = None) -> Ref:
        """Without the row of the system."""
        return (table or self.test)[column][: len(self.banks)]

    def of_system(self, column: str, table: Table | None = None) -> Ref:
        return (table or self.test)[column][-1]

    def pick(self, of_run: Callable[[Run], Operand]) -> Expr:
        return _pick(self.chosen, [*map(of_run, self.runs)])

    def count_below(self, table: Table | None = None) -> Expr:
        return count_true(self.of_banks(SHORTFALL, table) > 0)

    def share_below(self, table: Table | None = None) -> Expr:
        sizes = self.banks[self.size_column]
        return xl.SUMPRODUCT((self.of_banks(SHORTFALL, table) > 0) * sizes) / xl.SUM(sizes)

    @property
    def size_column(self) -> str:
        return col.ASSETS if col.ASSETS in self.banks.header.values else col.RWA

    @property
    def amount_format(self) -> str:
        return amount_format(self.banks[col.CAPITAL].values)


def compute(book: Book) -> Results:
    banks, work, exposures = book.tables[BANKS], book.workings, book.tables.get(EXPOSURES)
    minimum, settings = _minimum(book, banks), _settings(book, banks)
    runs = [
        _run(book, columns, minimum.all, settings, exposures)
        for columns in columns_by_scenario(book.data.tables[SCENARIOS]).values()
    ]
    listed = work.table("Scenarios", {"Scenario": [run.name for run in runs]}).labels
    chosen = book.keep("The chosen scenario", position(book.inputs["scenario"], listed))
    test, points = (
        work.table(f"The chosen scenario: {title}", _pick(chosen, [one.all for one in tables]))
        for title, tables in (
            ("STRESS_TEST", [run.test for run in runs]),
            ("BREAKING_POINT", [run.points for run in runs]),
        )
    )
    before, after = (test[column][:-1] for column in (BEFORE, AFTER))
    room = work.table(
        "Against the minimum",
        {
            "Room after": after - minimum[0],
            "Was below": is_under(before, minimum[0]),
        },
    )
    aliases, named = _aliases(book, before), _named_to_fail(book, runs, chosen)
    printed = [book.anonymity.either(*pair) for pair in zip(banks.labels, aliases, strict=True)]
    names = work.table("Names as printed", {"Bank": printed}).labels
    statuses = [translated(one, STATUSES) for one in test["Status"][:-1]]
    return Results(
        banks,
        names,
        aliases,
        minimum[0],
        runs,
        chosen,
        book.keep("Its name as printed", scenario_name(book.inputs["scenario"])),
        test,
        points,
        work.table("Statuses as printed", {"Status": statuses}).labels,
        room["Was below"],
        named,
        *_breaks_first(book, points[MULTIPLE], room["Was below"] + named),
        Standings(book, names, room.labels, highest_first=False),
        _liquidity(book, banks),
        exposures is not None,
        shown(book.data.tables[SCENARIOS], has_exposures=exposures is not None),
    )


def is_as_built(book: Book, title: str, cells: Ref) -> Ref:
    """Whether these cells have been left alone."""
    headers = (f"Column {at + 1}" for at in range(cells.shape[1]))
    copy = book.workings.table(title, dict(zip(headers, cells.cells.T.tolist(), strict=True)))
    return book.keep(f"{title}: unchanged", count_true(cells.ne(copy.all[1:, :])).eq(0))


def _pick(chosen: Ref, options: Sequence[Operand]) -> Expr:
    *others, picked = options
    for place, option in reversed([*enumerate(others, 1)]):
        picked = xl.IF(chosen.eq(place), option, picked)
    return expr(picked)


def _minimum(book: Book, banks: Table) -> Table:
    typed, has_column = book.inputs["minimum"], col.MINIMUM in banks.header.values
    if typed.value == "" and not has_column:
        raise ParameterQuestion(
            "What is the minimum capital ratio? It differs by country, so there is no default. "
            "Basel's is 10.5% for total capital with its buffer, and 3% for the leverage ratio.",
            "minimum",
        )
    own = banks[col.MINIMUM] if has_column else [typed] * len(banks)
    ratios = [xl.IF(xl.ISNUMBER(typed), typed, number_or_na(cell)) for cell in own]
    return book.workings.table("Minimum", {"Bank": banks.labels, "Minimum": ratios})


def _settings(book: Book, banks: Table) -> Ref:
    # Without that column, a lower haircut would only turn every result into an error.
    unused = () if col.COLLATERAL in banks.header.values else ("collateral_haircut",)
    names = [name for name in LABELS if name not in unused]
    labels, values = [LABELS[one] for one in names], [book.inputs[one] for one in names]
    return book.workings.table(
        "Settings", {"Setting": labels, "Value": [*map(number_or_na, values)]}
    ).all


def _run(
    book: Book, columns: Sequence[int], minimum: Ref, settings: Ref, lent: Table | None
) -> Run:
    work, table, banks = book.workings, book.tables[SCENARIOS], book.tables[BANKS].all
    name, sizes = table.header[columns[0]], table.body[:, columns[0] : columns[-1] + 1]
    years = len(columns) if sizes[0, 0].value else 0
    rows = slice(0 if years else 1, None)
    # The functions take the names and the sizes as one range.
    scenario = work.table(
        f"Scenario: {name.value}",
        {
            "Shock": table.labels[rows],
            **{f"Size {at + 1}": number_or_na(sizes[rows, at]) for at in range(len(columns))},
        },
    ).all
    shared = banks, scenario, minimum, settings
    test, path, points = (
        work.table(f"{title}: {name.value}", formula)
        for title, formula in (
            ("STRESS_TEST", fn.STRESS_TEST(*shared, lent and lent.all)),
            ("STRESS_PATH", fn.STRESS_PATH(*shared)),
            ("BREAKING_POINT", or_na(fn.BREAKING_POINT(*shared))),
        )
    )
    frames = book.data.tables
    is_ours = len(columns) == 1 and is_example(frames[SCENARIOS], name.value, frames[BANKS])
    unchanged = is_as_built(book, f"Example: {name.value}", sizes) if is_ours else False
    return Run(name, sizes, years, test, path, points, unchanged)


def _aliases(book: Book, ratios: Ref) -> Ref:
    """The numbers follow the ratios that the report prints anyway, and not the order of Data."""
    aliases = [say("Bank {number}", number=number) for number in places(ratios, highest_first=True)]
    return book.workings.table("In place of the names", {"Bank": aliases}).labels


def _named_to_fail(book: Book, runs: Sequence[Run], chosen: Ref) -> Ref:
    """Marks the banks that the chosen scenario names."""
    banks, labels = book.tables[BANKS].labels.values, book.tables[SCENARIOS].labels.values
    marks: list[Operand] = [0] * len(banks)
    for row, shock in enumerate(map(shock_named, labels[1:]), 1):
        for at in positions([shock.subject], banks).values() if shock.kind is FAILS else ():
            marks[at] = _pick(chosen, [xl.MAX(run.sizes[row, :]) for run in runs])
    return book.workings.table("Named to fail", {"Is named": marks}).labels


def _breaks_first(book: Book, multiples: Ref, is_out: Expr) -> tuple[Ref, Ref]:
    """The least multiple among the banks that are not out from the start, and who has it."""
    own = {MULTIPLE: xl.IF(is_out, NO_VALUE, multiples)}
    others = book.workings.table("Multiples of those above", own).labels
    least = book.keep("The least multiple", xl.MIN(others))
    marks = [xl.IF(xl.ISNUMBER(one), is_zero(one - least), False) for one in others]
    return least, book.workings.table("Those that break first", {"Is first": marks}).labels


def _liquidity(book: Book, banks: Table) -> Table | None:
    if book.roster is None or not rates.can_be_tested(book.data.roster):
        return None
    # The analyst may insert a column in the list, so each is fetched on its own.
    columns = {
        header: [xl.IF((cell & "").eq(""), NO_VALUE, cell) for cell in book.roster.all[1:, at]]
        for at, header in enumerate(HEADERS)
    }
    listed = book.workings.table("Liquidity rates", columns)
    formula = fn.LIQUIDITY_STRESS(banks.all, listed.all, book.inputs["run_days"])
    return book.workings.table("LIQUIDITY_STRESS", formula)
