"""The sheets of one bank's cascade round by round, and of failures by loss given default."""

from xlrisk.banks.amounts import NO_FIGURE
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Expr,
    Page,
    Ref,
    Series,
    Standings,
    Table,
    amount,
    bars,
    column_alone,
    columns_of,
    count_true,
    label_of_highest,
    paragraph,
    percent,
    say,
    say_plural,
    styles,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import in_english
from xlrisk_workbooks.kit.styles import WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.language.catalogue import speaking
from xlrisk_workbooks.studies.interbank.system import (
    FAILURES,
    SHARE,
    System,
    cascade,
    exposures_page,
    funding_loss,
)

ROUND, LOSS = tr("Round failed"), tr("Loss", "an amount")
_LOST, _CAUSE = tr("Share of capital lost"), tr("Largest loss from")
_MOST_ROUNDS = 8
_LOSSES = [step / 10 for step in range(1, 11)]


def follow_one(book: Book, system: System) -> Table:
    """Gives each bank's loss and round, in the order of Data."""
    trigger, work, capital = book.inputs["trigger"], book.workings, system.capital
    result = work.table("One failure", cascade(book, system.exposures.all, trigger=trigger), WHOLE)
    # Survivors come after every round.
    never = xl.ROWS(capital)
    known = work.table(
        "One failure: order",
        {
            "Round": xl.IF(xl.ISNUMBER(result[ROUND]), result[ROUND], never),
            _LOST: result[LOSS] / capital,
        },
        {_LOST: SHARE},
    )
    rounds, lost = known.labels, known[_LOST]
    factor = book.keep("Loss on each unit of lost funding", funding_loss(book))
    causes = [_largest_source(book, system, rounds, at, factor) for at in range(len(result))]
    more = work.table("One failure: causes", {"Key": rounds - lost / 2, _CAUSE: causes})

    is_victim = (rounds > 0) * (rounds < never)
    others = book.keep("The other banks' loss", xl.SUMPRODUCT((rounds > 0) * result[LOSS]))
    theirs = book.keep("The other banks' capital", xl.SUMPRODUCT((rounds > 0) * capital))
    victims = book.keep("Banks that the one failure brings down", xl.SUMPRODUCT(is_victim))
    story = paragraph(
        xl.IF(
            victims.eq(0),
            say("If {bank} fails, it brings down no other bank.", bank=trigger),
            say_plural(
                "If {bank} fails, it brings down {count} other bank.",
                "If {bank} fails, it brings down {count} other banks.",
                victims,
                bank=trigger,
            ),
        ),
        say(
            "The other banks lose {amount}, which is {share} of their capital. You can choose "
            "another bank on Inputs.",
            amount=amount(others, book.inputs["currency"]),
            share=percent(others / theirs),
        ),
    )
    page = exposures_page(
        book, system, "One failure", tr("Who brings down whom"), story, printed=True
    )
    with speaking(page.language):
        _count_rounds(book, page, result)
    table = Standings(book, result.labels, more.labels, highest_first=False).table(
        page,
        tr("Bank by bank, in the order of failure"),
        {ROUND: result[ROUND], _CAUSE: more[_CAUSE], _LOST: lost}
        | columns_of(result, LOSS, tr("Capital left")),
        {_LOST: SHARE, "*": WHOLE},
        note=say(
            "Amounts are in {unit}. Round 0 is the first failure, and a dash marks a survivor. For "
            "a bank that fails, the largest loss is from among those that failed before it.",
            unit=unit_of(book.inputs["currency"]),
        ),
    )
    page.heat(table[_LOST], "high")
    return result


def _largest_source(book: Book, system: System, rounds: Ref, at: int, factor: Ref) -> Expr:
    lent, borrowed = xl.TRANSPOSE(system.exposures.row(at)), system.exposures[at]
    losses = (book.inputs["loss_given_default"] * lent + factor * borrowed) * (rounds < rounds[at])
    return xl.IF(xl.MAX(losses) > 0, label_of_highest(system.banks.labels, losses), NO_FIGURE)


def _count_rounds(book: Book, page: Page, result: Table) -> None:
    last = min(len(result) - 1, _MOST_ROUNDS)
    rounds = xl.IF(xl.ISNUMBER(result[ROUND]), result[ROUND], 0)
    numbers = book.workings.table("Rounds", {"Round": [*range(1, last + 1)]}).labels
    names: list[Expr] = [say("Round {number}", number=number) for number in numbers]
    counts = [count_true(rounds.eq(number)) for number in numbers]
    if last < len(result) - 1:
        names[-1] = say("Round {number} or later", number=numbers[-1])
        counts[-1] = count_true(rounds >= numbers[-1])
    table = book.workings.table("Failures by round", {"Round": names, FAILURES: counts})
    series = [Series(FAILURES, table[FAILURES], styles.BAR)]
    axis = Axis(tr("Banks that fail"), WHOLE, {"min": 0, "major_unit": max(len(result) // 25, 1)})
    page.charts(
        bars(tr("Failures round by round"), table.labels, series, axis, tr("Round")), rows=11
    )


def vary_loss(book: Book, system: System) -> None:
    page = exposures_page(
        book,
        system,
        "Loss given default",
        "How the failures depend on the loss given default",
        "Recoveries take years, so the loss is high at first and lower in the end. Failures that "
        "appear only on the right rest on a high loss.",
    )
    work = book.workings
    levels = work.table("Losses given default", {LOSS: _LOSSES}, {LOSS: WHOLE_PERCENT}).labels
    each = [
        column_alone(book, cascade(book, system.exposures.all, one), FAILURES) for one in levels
    ]
    totals = work.table(
        "Failures by loss: totals",
        {
            "Loss": [in_english(percent(level, 0)) for level in levels],
            FAILURES: [xl.SUM(column) for column in each],
        },
    )
    series = [Series(FAILURES, totals[FAILURES], styles.BAR)]
    axis = Axis("Failures", WHOLE, {"min": 0})
    title = "Failures caused by all the banks, each in turn"
    page.charts(bars(title, totals.labels, series, axis, "Loss given default"), rows=12)
    table = system.standings.table(
        page, "Banks that each would bring down", [*zip(totals.labels, each, strict=True)], WHOLE
    )
    page.heat(table.body, "high")
