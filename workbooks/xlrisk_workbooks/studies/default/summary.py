"""The default workbook's first sheet: the key figures, the ranking and the main charts."""

from dataclasses import replace

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    TOO_RARE,
    Book,
    Expr,
    LastReport,
    Operand,
    Ref,
    Series,
    chance,
    columns_of,
    date_text,
    label_of_lowest,
    paragraph,
    place_firm_charts,
    ranking_bars,
    say,
    say_plural,
    xl,
)
from xlrisk_workbooks.studies.default import key_figures, probabilities
from xlrisk_workbooks.studies.default.finding import finding
from xlrisk_workbooks.studies.default.model import show_state
from xlrisk_workbooks.studies.default.probabilities import (
    DISTANCE,
    LATEST,
    LEAST_SQUARES,
    NORMAL_PD,
    STUDENT_PD,
    TENTHS,
    UNDERFLOW,
    Risks,
)
from xlrisk_workbooks.studies.default.series import Quarters

_DISTANCES = {
    tr("Distance, whole period"): DISTANCE,
    tr("Distance, recent volatility"): LATEST,
    tr("Distance, least squares"): LEAST_SQUARES,
}
_ON_THE_DISTANCES = tr(
    "The three distances answer the same question. The whole-period distance sets the ranking, and "
    "uses the residuals of the GMM fit. The distance on recent volatility gives more weight to the "
    "latest of those residuals. The distance by least squares covers the whole period, without "
    "instruments. Both PDs are for the whole period."
)


def lay_out(book: Book, quarters: Quarters, risks: Risks, instruments: Ref) -> None:
    page, table, ranked = book.summary, risks.table, slice(quarters.trading)
    names, distances = table.labels[ranked], table[DISTANCE][ranked]
    book.conclude(finding(book, quarters, risks, _report(book, quarters, risks)))
    odds = book.workings.table(
        "The PDs as odds",
        {"Bank": table.labels}
        | {pd: [*map(_floored, table[pd])] for pd in (NORMAL_PD, STUDENT_PD)},
    )
    shown: dict[str, Ref] = {header: table[column] for header, column in _DISTANCES.items()}
    shown |= columns_of(odds, NORMAL_PD, STUDENT_PD)
    ranking = page.table(
        say_plural(
            "Ranking at a horizon of {count} quarter, closest to default first",
            "Ranking at a horizon of {count} quarters, closest to default first",
            book.inputs["horizon"],
        ),
        book.ranked(
            distances,
            {tr("Bank"): names} | {header: cells[ranked] for header, cells in shown.items()},
            highest_first=False,
        ),
        TENTHS,
    )
    system = page.table(
        tr("The banking system"),
        {tr("System"): [quarters.printed_names[-1]]}
        | {header: [cells[-1]] for header, cells in shown.items()},
        TENTHS,
    )
    for one in (ranking, system):
        page.align(one.all[:, 1:], "right")
    show_state(page, instruments)
    page.text(paragraph(probabilities.READING, _ON_THE_DISTANCES))
    page.text(_on_the_data(quarters))
    place_firm_charts(
        page,
        names,
        ranking_bars(
            book,
            tr("Distance over the whole period"),
            names,
            Series(DISTANCE, distances),
            probabilities.DISTANCE_AXIS,
            highest_first=False,
        ),
        replace(risks.system_chart, title=tr("The system's distance, on recent volatility")),
    )
    page.charts(replace(risks.banks_chart, title=tr("Each bank's distance, on recent volatility")))


def _report(book: Book, quarters: Quarters, risks: Risks) -> LastReport | None:
    table, ranked, dates = risks.table, slice(quarters.trading), quarters.banks.labels
    return book.report(
        dates[-1],
        system={
            "latest_distance": table[LATEST][-1],
            "distance": table[DISTANCE][-1],
            "least_squares_distance": table[LEAST_SQUARES][-1],
            "closest": label_of_lowest(table.labels[ranked], table[DISTANCE][ranked]),
        },
        names=table.labels[ranked],
        by_bank={name: table[column][ranked] for name, column in key_figures.COLUMNS.items()},
        restated={"latest_distance": risks.system_on},
        caveats=lambda last: [
            tr(
                "The system's distance can rise while most banks' distances fall, because it "
                "leaves out the market's fall, and the banks' own moves offset each other."
            )
        ],
    )


def _on_the_data(quarters: Quarters) -> Expr:
    dates = quarters.banks.labels
    told: list[Operand] = [
        say(
            "The figures rest on {count} quarterly returns, from {first} to {last}. Each new "
            "quarter refits the model, which revises the distances of earlier quarters.",
            count=xl.ROWS(dates),
            first=date_text(dates[0]),
            last=date_text(dates[-1]),
        ),
        tr("A large unexplained rise in a share price lowers the distance just as a fall does."),
        tr(
            "The system can look safer than any bank, because the banks' own moves offset each "
            "other."
        ),
    ]
    if quarters.has_equal_weights:
        told.append(tr("To weigh the banks by size, add a bank index to the prices."))
        if quarters.trading < len(quarters.banks.header):
            told.append(
                tr(
                    "A bank that has failed or stopped trading counts in the system's returns up "
                    "to its last price."
                )
            )
    return paragraph(*told)


def _floored(probability: Ref) -> Expr:
    return xl.IF(probability.eq(UNDERFLOW), TOO_RARE, chance(probability))
