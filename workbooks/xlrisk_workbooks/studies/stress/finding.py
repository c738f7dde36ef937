"""The stress workbook's finding, in words."""

from xlrisk.notation.wording import tr
from xlrisk.stress.columns import ASSETS
from xlrisk.stress.liquidity import RATE
from xlrisk.stress.solvency import AFTER, BEFORE, PARTS, SHORTFALL
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    Operand,
    Ref,
    Standings,
    amount,
    count_true,
    fixed,
    is_zero,
    label_of_lowest,
    listed_with_and,
    paragraph,
    percent,
    plural,
    say,
    say_plural,
    sentence,
    significant,
    when,
    xl,
)
from xlrisk_workbooks.language.conventions import AND_MORE, list_separators, with_local_signs
from xlrisk_workbooks.studies.stress import rates
from xlrisk_workbooks.studies.stress.causes import CAUSES
from xlrisk_workbooks.studies.stress.results import DAYS, Results, is_as_built

_MOST_NAMED = 6
_WORDS = 680
_BELOW_BY_ASSETS = plural(
    "Of the {total} banks, one ends below its minimum: {names}. It holds {share} of the system's "
    "assets, and restoring it would take new capital of {amount}.",
    "Of the {total} banks, {count} end below their minimum: {names}. They hold {share} of the "
    "system's assets, and restoring them would take new capital of {amount}.",
)
_BELOW_BY_RWA = plural(
    "Of the {total} banks, one ends below its minimum: {names}. It holds {share} of the system's "
    "risk-weighted assets, and restoring it would take new capital of {amount}.",
    "Of the {total} banks, {count} end below their minimum: {names}. They hold {share} of the "
    "system's risk-weighted assets, and restoring them would take new capital of {amount}.",
)


def finding(book: Book, results: Results, by_days: Standings | None) -> Expr:
    parts = {
        "the system": _on_the_system(book, results),
        "the banks below": _on_those_below(book, results),
        "the main cause": _on_the_cause(book, results),
        "the first to break": _on_the_first(book, results),
        "contagion": _on_contagion(book, results),
        "liquidity": _on_liquidity(book, results, by_days),
        "the examples": _on_examples(book, results),
    }
    return paragraph(*(book.keep(f"Finding on {what}", told) for what, told in parts.items()))


def room_for_finding(results: Results) -> int:
    """In characters. Another scenario may name many more banks."""
    lengths = [len(name) + 2 for name in results.banks.labels.values]
    return _WORDS + min(len(lengths), _MOST_NAMED + 3) * sum(lengths) // len(lengths)


def _on_the_system(book: Book, results: Results) -> Expr:
    before, after = (percent(results.of_system(one)) for one in (BEFORE, AFTER))
    places = {"scenario": results.scenario, "before": before, "after": after}
    moves = xl.IF(
        results.of_system(AFTER) < results.of_system(BEFORE),
        say(
            "In the {scenario} scenario, the system's capital ratio falls from {before} to "
            "{after}.",
            **places,
        ),
        say(
            "In the {scenario} scenario, the system's capital ratio rises from {before} to "
            "{after}.",
            **places,
        ),
    )
    stays = say(
        "In the {scenario} scenario, the system's capital ratio stays at {before}.", **places
    )
    years = book.keep("Years of the chosen scenario", results.pick(lambda run: run.years))
    named = book.keep("Banks named to fail", xl.SUM(results.is_named_to_fail))
    failures = say_plural(
        "The scenario assumes that {names} fails.",
        "The scenario assumes that {names} fail.",
        named,
        names=book.names_where("Those named to fail", results.names, results.is_named_to_fail),
    )
    return paragraph(
        xl.IF(before.eq(after), stays, moves),
        when(named > 0, failures),
        when(
            years > 1,
            say("The scenario lasts {years} years, and the worst year is reported.", years=years),
        ),
    )


def _on_those_below(book: Book, results: Results) -> Expr:
    count = book.keep("Banks below their minimum", results.count_below())
    places: dict[str, Operand] = {
        "names": _first_names(book, "Those below", results.standings.names, count),
        "total": xl.ROWS(results.names),
        "share": percent(book.keep("Their share", results.share_below()), 0),
        "amount": amount(results.of_system(SHORTFALL), book.inputs["currency"]),
    }
    wordings = _BELOW_BY_ASSETS if results.size_column == ASSETS else _BELOW_BY_RWA
    below = say_plural(*wordings, count, **places)
    already = book.keep("Banks that start below", xl.SUM(results.was_below))
    from_the_start = say_plural(
        "{names} was below its minimum before any shock.",
        "{names} were below their minimum before any shock.",
        already,
        names=book.names_where("Those that start below", results.names, results.was_below),
    )
    return paragraph(
        xl.IF(
            count.eq(0), tr("No bank ends below its minimum, so no new capital is needed."), below
        ),
        when(already > 0, from_the_start),
    )


def _on_the_cause(book: Book, results: Results) -> Expr:
    parts = slice(1, len(PARTS) + 1)
    changes, causes = results.test.body[-1, parts], results.test.header[parts]
    largest = xl.MIN(changes)
    main = book.keep("The main cause", label_of_lowest(causes, changes))
    # In French, 1.5 takes the singular.
    points = say_plural(
        "{points} percentage points",
        "{points} percentage points",
        xl.INT(xl.ROUND(-100 * largest, 1)),
        points=significant(-100 * largest, 2),
    )
    cost = book.keep("Its cost", points)
    told = paragraph(
        *(when(main.eq(one.part), say(one.as_main_cause, cost=cost)) for one in CAUSES)
    )
    return when(xl.AND(largest < 0, xl.NOT(is_zero(largest))), told)


def _on_the_first(book: Book, results: Results) -> Expr:
    """Among the banks that start above their minimum, and that are not named to fail."""
    least, is_first = results.least_multiple, results.breaks_first
    count = book.keep("Banks that break first", count_true(is_first))
    names = book.names_where("Those that break first", results.names, is_first)
    scaled = say_plural(
        "{names} is the first to reach its minimum, at {multiple} times the scenario.",
        "{names} are the first to reach their minimum, at {multiple} times the scenario.",
        count,
        names=names,
        multiple=xl.IF(
            xl.ROUND(least, 2).eq(0),
            say("under {least}", least=with_local_signs("0.01")).value,
            fixed(least, 2),
        ),
    )
    unscaled = say_plural(
        "{names} is the first to reach its minimum. It gets there even if every shock is zero, "
        "apart from any default of its largest borrowers.",
        "{names} are the first to reach their minimum. They get there even if every shock is "
        "zero, apart from any default of their largest borrowers.",
        count,
        names=names,
    )
    never = when(
        xl.SUM(results.was_below, results.is_named_to_fail) < xl.ROWS(results.names),
        tr("No multiple of the scenario brings any further bank to its minimum."),
    )
    return xl.IF(count.eq(0), never, xl.IF(least > 0, scaled, unscaled))


def _on_contagion(book: Book, results: Results) -> Operand:
    if not results.has_exposures:
        return tr("Contagion is not counted, because there are no data on loans between the banks.")
    needed, below = (
        book.keep(f"Without contagion: {what}", results.pick(figure))
        for what, figure in (
            ("capital needed", lambda run: results.of_system(SHORTFALL, run.path)),
            ("banks below", lambda run: results.count_below(run.path)),
        )
    )
    further = book.keep("Further banks below", results.count_below() - below)
    added = book.keep("Further capital needed", results.of_system(SHORTFALL) - needed)
    shown = amount(added, book.inputs["currency"])
    return xl.IF(
        is_zero(added / xl.SUM(results.banks[results.size_column])),
        tr("Contagion through loans between the banks adds nothing to the capital needed."),
        xl.IF(
            further.eq(0),
            say(
                "Of the capital needed, {amount} is due to contagion between the banks.",
                amount=shown,
            ),
            say_plural(
                "Of the capital needed, {amount} is due to contagion, which pushes one more bank "
                "below its minimum.",
                "Of the capital needed, {amount} is due to contagion, which pushes {count} more "
                "banks below their minimum.",
                further,
                amount=shown,
            ),
        ),
    )


def _on_liquidity(book: Book, results: Results, by_days: Standings | None) -> Operand:
    if (table := results.liquidity) is None or by_days is None:
        return tr("Liquidity is not tested, because the data do not give both cash and funding.")
    count = book.keep("Banks that run out of cash", results.count_below(table))
    run = say_plural("{count} day", "{count} days", book.inputs["run_days"])
    short = say_plural(
        "In a bank run of {run}, {names} runs out of cash on day {day}, and lacks {amount}.",
        "In a bank run of {run}, {names} run out of cash. The first does so on day {day}, and "
        "together they lack {amount}.",
        count,
        run=run,
        names=_first_names(book, "Those out of cash", by_days.names, count),
        day=xl.MIN(results.of_banks(DAYS, table)) + 1,
        amount=amount(results.of_system(SHORTFALL, table), book.inputs["currency"]),
    )
    return xl.IF(
        count.eq(0), say("Every bank has the cash to meet a bank run of {run}.", run=run), short
    )


def _on_examples(book: Book, results: Results) -> Expr:
    shocks = book.keep("The scenario is an example", results.pick(lambda run: run.is_example))
    of_rates: Operand = False
    listed = book.data.roster
    if results.liquidity and book.roster and listed is not None and rates.are_examples(listed):
        of_rates = is_as_built(book, "Example: liquidity rates", book.roster[RATE])
    return xl.IF(
        shocks,
        xl.IF(
            of_rates,
            tr("The scenario and the run-off rates are xlrisk's examples, and are not calibrated."),
            tr("The scenario is xlrisk's example, and is not calibrated."),
        ),
        when(of_rates, tr("The run-off rates are xlrisk's examples, and are not calibrated.")),
    )


def _first_names(book: Book, what: str, ranked: Ref, count: Ref) -> Ref:
    """The first `count` of them, as in "A, B and 4 more"."""
    names = [*ranked[:_MOST_NAMED]]
    everyone = listed_with_and(names, (count > at for at in range(len(names))))
    first = sentence(*[part for name in names for part in (list_separators()[0], name)][1:])
    some = say_plural(*AND_MORE, count - _MOST_NAMED, names=first)
    return book.keep(what, xl.IF(count > _MOST_NAMED, some, everyone))
