"""The default workbook's finding: the bank that is closest to default, and the system's state."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    LastReport,
    Ref,
    Table,
    count_true,
    date_text,
    figure_of,
    fixed,
    label_of_lowest,
    paragraph,
    percent,
    say,
    say_plural,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import WHOLE_PERCENT
from xlrisk_workbooks.studies.default.probabilities import DISTANCE, LATEST, Risks
from xlrisk_workbooks.studies.default.series import Quarters

# The standard error of a standard deviation from 40 quarters.
_ROUGHNESS = 0.11
_SIZE_IGNORED = tr(
    "Size was ignored: no bank index was given, so a small bank counts as much in the system as a "
    "large one."
)


def finding(book: Book, quarters: Quarters, risks: Risks, last: LastReport | None) -> Expr:
    table, ranked = risks.table, slice(quarters.trading)
    names, distances, recent = table.labels[ranked], table[DISTANCE][ranked], table[LATEST][ranked]
    closest, closest_now = (label_of_lowest(names, one) for one in (distances, recent))
    on_the_banks = say_plural(
        "{bank} is closest to default on the whole period's data. It would take an unexplained "
        "fall of {lowest} standard deviations to wipe out its shares within a quarter, against "
        "{highest} for the safest bank.",
        "{bank} is closest to default on the whole period's data. It would take an unexplained "
        "fall of {lowest} standard deviations to wipe out its shares within {count} quarters, "
        "against {highest} for the safest bank.",
        book.inputs["horizon"],
        bank=closest,
        lowest=fixed(xl.MIN(distances), 1),
        highest=fixed(xl.MAX(distances), 1),
    )
    overtaken = say(
        "On recent volatility, though, {bank} is closest, at {distance}.",
        bank=closest_now,
        distance=fixed(xl.MIN(recent), 1),
    )
    return paragraph(
        on_the_banks,
        xl.IFERROR(when(xl.NOT(xl.EXACT(closest_now, closest)), overtaken), ""),
        _on_those_closer(book, names, distances, last) if last else "",
        xl.IFERROR(_on_the_system(book, quarters, table), ""),
        xl.IFERROR(_on_the_refit(risks, last), "") if last else "",
        _on_the_market(quarters.market[-1]),
        _SIZE_IGNORED if quarters.has_equal_weights else "",
    )


def _on_those_closer(book: Book, names: Ref, distances: Ref, last: LastReport) -> Expr | str:
    """The system's distance can rise while most banks' fall, as their moves offset each other."""
    if last.names is None:
        return ""
    changes = [
        xl.IFERROR(now - figure_of(name, last.names, last.by_bank["distance"]), NO_VALUE)
        for name, now in zip(names, distances, strict=True)
    ]
    change = book.workings.table("Changes in the distance", {"Change": changes}).labels
    told = say_plural(
        "Since the last report, {count} of {banks} banks has moved closer to default.",
        "Since the last report, {count} of {banks} banks have moved closer to default.",
        count_true(change < 0),
        banks=xl.COUNT(change),
    )
    return when(xl.COUNT(change) > 1, told)


def _on_the_market(latest_return: Ref) -> Expr:
    told = say(
        "The market fell {fall} in the quarter, and the distances leave out the losses that this "
        "explains.",
        fall=percent(-latest_return, 1),
    )
    return when(latest_return < 0, told)


def _on_the_system(book: Book, quarters: Quarters, risks: Table) -> Expr:
    usual, latest = risks[DISTANCE][-1], risks[LATEST][-1]
    margin = book.keep("A change in the distance that chance explains", _ROUGHNESS, WHOLE_PERCENT)
    day = date_text(quarters.banks.labels[-1])
    state = xl.IF(
        xl.ABS(latest / usual - 1) < margin,
        say("On {day} the banking system looks about as safe as usual.", day=day),
        xl.IF(
            latest > usual,
            say("On {day} the banking system looks safer than usual.", day=day),
            say("On {day} the banking system looks weaker than usual.", day=day),
        ),
    )
    figures = say(
        "Its distance to default is {usual} over the whole period, and {latest} on recent "
        "volatility.",
        latest=fixed(latest, 1),
        usual=fixed(usual, 1),
    )
    return paragraph(state, figures)


def _on_the_refit(risks: Risks, last: LastReport) -> Expr:
    """On few quarters, a refit can move the distance more than the new quarter's return does."""
    reported, again = (
        fixed(one, 1) for one in (last.system["latest_distance"], risks.system_on(last.day))
    )
    told = say(
        "The last report gave {reported} on recent volatility for {day}, which the new fit revises "
        "to {again}.",
        reported=reported,
        day=date_text(last.day),
        again=again,
    )
    return when(reported.ne(again), told)
