"""The stability workbook's finding: how high stress is, which way it has moved, and where."""

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    LastReport,
    Ref,
    count_true,
    date_text,
    fixed,
    label_of_highest,
    paragraph,
    percent,
    say,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import DATE
from xlrisk_workbooks.studies.stability.index import LEVEL, Index

_DIGITS = 3


def finding(book: Book, index: Index, last: LastReport | None, group: Ref, stress: Ref) -> Expr:
    """`group` is the most stressed one, and `stress` its sub-index."""
    now = book.keep("The index now", index.now(index.values), LEVEL)
    return paragraph(
        book.keep("The index against its history", _on_the_level(index, now)),
        book.keep("The index's move", _on_the_move(book, index, now, last)),
        say(
            "The most stressed group is {group}, at {stress}.",
            group=group,
            stress=fixed(stress, 2),
        ),
        when(
            index.is_revised,
            tr("The index is scaled on the whole sample, so new data revise its past values."),
        ),
    )


def _on_the_level(index: Index, now: Ref) -> Expr:
    values, dates = index.values, index.iasf.labels
    # Text sorts after every number, so a period without an index is not counted.
    calmer = count_true(values < now) / xl.MAX(xl.COUNT(values) - 1, 1)
    places = {
        "median": fixed(xl.MEDIAN(values), _DIGITS),
        "peak": fixed(xl.MAX(values), _DIGITS),
        "day": date_text(label_of_highest(dates, values)),
        "share": percent(calmer, 0),
    }
    highest = say("That is the highest on record, against a median of {median}.", **places)
    lowest = say(
        "That is the lowest on record, against a median of {median} and a peak of {peak} on {day}.",
        **places,
    )
    between = say(
        "That is higher than in {share} of past periods, against a median of {median} and a peak "
        "of {peak} on {day}.",
        **places,
    )
    return paragraph(
        say(
            "The stability index (IASF) stands at {index} on {day}, where 0 is calm and 1 is the "
            "most stress.",
            index=fixed(now, _DIGITS),
            day=date_text(index.now(dates)),
        ),
        xl.IF(now.eq(xl.MAX(values)), highest, xl.IF(now.eq(xl.MIN(values)), lowest, between)),
    )


def _on_the_move(book: Book, index: Index, now: Ref, last: LastReport | None) -> Expr:
    """Since the last report if there is one, so that it agrees with the table of changes."""
    since = index.before(index.iasf.labels)
    if last is not None:
        since = xl.IF(xl.ISNUMBER(index.on(last.day, index.values)), last.day, since)
    day = book.keep("The day that the move is measured from", since, DATE)
    then = book.keep("The index on that day", index.on(day, index.values), LEVEL)
    step = xl.ROUND(now, _DIGITS) - xl.ROUND(then, _DIGITS)
    places = {"day": date_text(day), "then": fixed(then, _DIGITS)}
    move = xl.IF(
        step.eq(0),
        say("Stress has not changed since {day}.", **places),
        xl.IF(
            step > 0,
            say("Stress has risen since {day}, when the index was {then}.", **places),
            say("Stress has fallen since {day}, when the index was {then}.", **places),
        ),
    )
    if last is not None:
        reported = last.system["iasf"]
        shown = xl.IF(xl.ISNUMBER(reported), fixed(reported, _DIGITS), NO_VALUE)
        is_revised = xl.AND(day.eq(last.day), shown.ne(NO_VALUE), shown.ne(places["then"]))
        told = say(
            "The figure for that day has been revised: the last report gave {reported}.",
            reported=shown,
        )
        move = paragraph(move, when(is_revised, told))
    return when(xl.ISNUMBER(then), move)
