"""The system as a whole through time, with every firm for as long as it was listed."""

from dataclasses import dataclass

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Chart,
    Expr,
    Ref,
    Series,
    Table,
    check_size,
    count_true,
    fn,
    label_of_highest,
    last_number,
    lines,
    or_na,
    paragraph,
    percent,
    say,
    styles,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import DATE, PERCENT, SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.monitor.panel import Panel

ABSORPTION = tr("Absorption ratio")

_UNUSUAL = 0.9


@dataclass(frozen=True)
class Stress:
    charts: tuple[Chart, Chart]
    state: Ref
    """A paragraph."""
    absorption: Table
    """The absorption ratio, by day."""


def lay_out(book: Book, panel: Panel) -> Stress:
    page = book.page(
        "Stress",
        "System-wide stress through time",
        "The absorption ratio and the spillover index rise when the banks move as one. Turbulence "
        "rises when returns are unusual in size or pattern. A failed firm counts until it failed.",
    )
    daily = book.wide_page("Stress data", "System-wide measures through time")
    returns, window = panel.every_firm.all, book.inputs["stress_window"]
    if window.value >= len(panel.every_firm):
        raise ParameterQuestion(
            f"The window for system-wide stress is {window.value:,.0f} days, and there are "
            f"{len(panel.every_firm):,} returns. Shorten it.",
            "stress_window",
        )
    absorption = daily.table(
        "Absorption", or_na(fn.ABSORPTION_RATIO(returns, window=window)), PERCENT
    )
    spillover = daily.table(
        "Spillovers",
        or_na(fn.SPILLOVER_INDEX(returns, window=window)),
        {"Firms": WHOLE, "*": PERCENT},
    )
    turbulence = daily.table("Turbulence", or_na(fn.TURBULENCE_INDEX(returns)), SHORT)
    monthly = daily.table("By month", or_na(fn.TO_PERIOD(turbulence.all, "month", "mean")), SHORT)
    built_for = book.keep("Stress window when built", window.value, WHOLE)
    check_size(
        book,
        tr("The stress tables are sized to the window on Inputs."),
        window.eq(built_for),
        tr("The stress tables were built for another window."),
    )

    histories = {
        ABSORPTION: absorption,
        "Spillover index": spillover,
        "Turbulence": monthly,
    }
    latest = [last_number(table[0]) for table in histories.values()]
    table = page.table(
        "Now against the past",
        {
            "Measure": [*histories],
            "Latest": latest,
            "Median": [xl.IFERROR(xl.MEDIAN(one[0]), NO_VALUE) for one in histories.values()],
            "Peak": [xl.MAX(one[0]) for one in histories.values()],
            "Date of the peak": [
                xl.IFERROR(label_of_highest(one.labels, one[0]), NO_VALUE)
                for one in histories.values()
            ],
            "Share of history below the latest": [
                xl.IFERROR(count_true(one[0] < now) / xl.COUNT(one[0]), NO_VALUE)
                for one, now in zip(histories.values(), latest, strict=True)
            ],
        },
        {"Turbulence": SHORT, "Date of the peak": DATE, "*": PERCENT}
        | {"Share of history below the latest": "0.0%"},
        note="Turbulence is a month's mean; an average day scores about the number of firms. The "
        "other two also step when a firm joins or leaves. The spillover index here uses the window "
        "for system-wide stress, so it differs from the total on Network.",
    )
    full = int(window.value) - 1
    together = lines(
        tr("How far the banks move as one"),
        absorption.labels[full:],
        [
            Series(ABSORPTION, absorption[0][full:]),
            Series(tr("Spillover index"), spillover[0], styles.RED, spillover.labels),
        ],
        Axis(tr("Share of variance"), WHOLE_PERCENT, {"max": 1}),
    )
    unusual = lines(
        tr("Turbulence of the banks' returns"),
        monthly.labels,
        [Series(tr("Turbulence"), monthly[0])],
        Axis(tr("Monthly mean"), "0", {"min": 0}),
    )
    page.charts(together, unusual)
    state = _in_words(book, table["Share of history below the latest"])
    return Stress((together, unusual), book.keep("Stress", state), absorption)


def _in_words(book: Book, shares: Ref) -> Expr:
    absorbed, spilled, turbulent = (percent(xl.INT(share * 100) / 100, 0) for share in shares)
    unusual = book.keep("Share of history that makes a level unusual", _UNUSUAL, WHOLE_PERCENT)
    together = xl.IF(
        shares[0] >= unusual,
        say(
            "Bank shares are moving together unusually closely: the absorption ratio is higher "
            "than on {share} of past days.",
            share=absorbed,
        ),
        say(
            "Bank shares are not moving together unusually closely: the absorption ratio is higher "
            "than on {share} of past days.",
            share=absorbed,
        ),
    )
    sentences = (
        together,
        say("The spillover index is higher than in {share} of past months.", share=spilled),
        say("The latest month was more turbulent than {share} of all months.", share=turbulent),
    )
    known = zip(shares, sentences, strict=True)
    is_alone = xl.AND(xl.COUNT(shares[:2]).eq(2), shares[0] >= unusual, shares[1] < unusual)
    return paragraph(
        *(when(xl.ISNUMBER(share), text) for share, text in known),
        when(
            is_alone,
            tr("Extreme moves in a few banks' shares can also raise the absorption ratio."),
        ),
    )
