"""The finding: which banks would suffer, which would hurt the others, and what has changed."""

from xlrisk.forecasts.standings import FRAGILITY, IMPACT, MES
from xlrisk_workbooks.kit import (
    SIZE_IGNORED,
    Book,
    Expr,
    Ref,
    count_true,
    date_text,
    listed_with_and,
    paragraph,
    say,
    say_plural,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.studies.monitor.measures import Measure
from xlrisk_workbooks.studies.monitor.panel import Panel
from xlrisk_workbooks.studies.monitor.ranks import RANK, Ranks

_MOST_LEADERS = 3


def in_words(book: Book, panel: Panel, measures: list[Measure], ranks: Ranks) -> Expr:
    leaders = xl.MIN(
        ranks.high_places, book.keep("Most places named on each question", _MOST_LEADERS)
    )
    ordered = {
        question: book.workings.table(
            f"{question}, in order",
            book.ranked(
                one.now,
                {"Bank": panel.banks, "Rank": one.now, "High": ranks.is_high},
                highest_first=False,
            ),
            RANK,
        )
        for question, one in ranks.by_question.items()
    }

    def first_on(question: str) -> Ref:
        table = ordered[question]
        last = book.keep(
            f"{question}: last rank named", ranks.by_question[question].last_within(leaders)
        )
        names = listed_with_and(table.labels, (rank <= last for rank in table["Rank"]))
        return book.keep(f"{question}: first", names)

    count = book.keep("Banks high on both", count_true(ranks.is_high))
    names = listed_with_and(ordered[FRAGILITY].labels, ordered[FRAGILITY]["High"])
    on_both = say_plural(
        "{names} is in the top third on both counts.",
        "{names} are in the top third on both counts.",
        count,
        names=book.keep("High on both", names),
    )
    return paragraph(
        say(
            "Of the {count} banks ranked, {fragile} would suffer most in a crisis. {harmful} would "
            "hurt the other banks most.",
            count=xl.ROWS(panel.banks),
            fragile=first_on(FRAGILITY),
            harmful=first_on(IMPACT),
        ),
        xl.IF(count > 0, on_both, tr("No bank is in the top third on both counts.")),
        _change(book, panel, next(one for one in measures if one.name == MES)),
        *(one.warning for one in measures if one.warning is not None),
        SIZE_IGNORED if panel.weights is None else "",
    )


def _change(book: Book, panel: Panel, mes: Measure) -> Ref:
    """Ranks cannot show that every bank has got worse, so this counts the values that have."""
    change = book.workings.table("Change", {MES: mes.change}).labels
    compared = book.keep("Banks with an MES on both dates", xl.COUNT(change))
    risen, fallen = (
        book.keep(f"Banks whose MES has {what}", count_true(xl.ISNUMBER(change) * test))
        for what, test in (("risen", change > 0), ("fallen", change < 0))
    )
    places = {"day": date_text(panel.since), "banks": compared}
    told = xl.IF(
        risen >= fallen,
        say(
            "Since {day}, the mean loss on the system's worst days (MES) has risen for {count} of "
            "{banks} banks.",
            count=risen,
            **places,
        ),
        say(
            "Since {day}, the mean loss on the system's worst days (MES) has fallen for {count} of "
            "{banks} banks.",
            count=fallen,
            **places,
        ),
    )
    unchanged = say(
        "Since {day}, no bank's mean loss on the system's worst days (MES) has changed.", **places
    )
    return book.keep(
        "Change in MES", when(compared > 1, xl.IF(risen + fallen > 0, told, unchanged))
    )
