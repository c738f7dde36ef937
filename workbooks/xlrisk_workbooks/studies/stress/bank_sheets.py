"""The sheets with a row a bank: ratios and their causes, years, breaking points and liquidity."""

from xlrisk.notation.wording import tr
from xlrisk.stress.solvency import AFTER, BEFORE, SHORTFALL
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Page,
    Standings,
    Table,
    chart_leaders,
    paragraph,
    say,
    say_plural,
    styles,
    unit_of,
    xl,
)
from xlrisk_workbooks.studies.stress import labels
from xlrisk_workbooks.studies.stress.results import DAYS, LOWEST, MULTIPLE, RATIO, Results


def ratios_table(
    book: Book, results: Results, page: Page, title: str, most: int | None = None
) -> Table:
    table = results.standings.table(
        page,
        title,
        {
            labels.RATIO_BEFORE: results.of_banks(BEFORE),
            labels.RATIO_AFTER: results.of_banks(AFTER),
            labels.MINIMUM: results.minimum,
            labels.NEEDED: results.of_banks(SHORTFALL),
            tr("Status"): results.statuses,
        },
        {labels.NEEDED: results.amount_format, "*": RATIO},
        note=say(
            "The bank with the least room above its minimum comes first. Amounts are in {unit}.",
            unit=unit_of(book.inputs["currency"]),
        ),
        most=most,
    )
    page.highlight(table["Status"], {one: tone for one, tone in labels.STATUSES.items() if tone})
    page.widths[table["Status"].left] = (
        max(len(page.language.text(one)) for one in labels.STATUSES) + 2
    )
    return table


def lay_out_banks(book: Book, results: Results) -> None:
    introduction = say(
        "What each cause takes from each bank's capital ratio in the {scenario} scenario. A loss "
        "is negative, and the causes add up to the change in the ratio.",
        scenario=results.scenario,
    )
    page = book.page("Banks", tr("Bank by bank"), introduction, in_report=True)
    causes = {one.label: one.part for one in results.causes}
    shown = {labels.RATIO_BEFORE: BEFORE, **causes, labels.RATIO_AFTER: AFTER}
    columns = {label: results.of_banks(column) for label, column in shown.items()}
    table = results.standings.table(page, tr("The causes"), columns, RATIO)
    page.heat(table.body[:, 1:-1], "signed")


def lay_out_every_bank(book: Book, results: Results) -> None:
    """For more banks than Summary shows."""
    page = book.page("Ratios", tr("Every bank against its minimum"), in_report=True)
    ratios_table(book, results, page, tr("Every bank, weakest first"))


def lay_out_years(book: Book, results: Results) -> None:
    if not (runs := [run for run in results.runs if run.years > 1]):
        return
    introduction = tr("Each bank's capital ratio at the end of each year, before any contagion.")
    page = book.page("Years", tr("Year by year"), introduction, in_report=True)
    for run in runs:
        standings = Standings(
            book, results.names, results.of_banks(LOWEST, run.path), highest_first=False
        )
        years = enumerate(run.path.header.values[: run.years], 1)
        figures = [
            (labels.RATIO_BEFORE, BEFORE, run.test),
            *((say("Year {number}", number=str(at)).value, year, run.path) for at, year in years),
            (tr("Lowest", "of the years' ratios"), LOWEST, run.path),
        ]
        columns = [
            (header, [*standings.of(results.of_banks(one, table)), results.of_system(one, table)])
            for header, one, table in figures
        ]
        banks = tr("Bank"), [*standings.names, tr("System")]
        page.table(labels.scenario_name(run.name), [banks, *columns], RATIO)


def lay_out_breaking_points(book: Book, results: Results) -> None:
    introduction = say(
        "The least multiple of the {scenario} scenario that brings each bank to its minimum, "
        "before any contagion. A multiple under 1 means that the scenario itself is enough.",
        scenario=results.scenario,
    )
    page = book.page("Breaking points", tr("Breaking points"), introduction, in_report=True)
    points = results.points
    standings = Standings(book, results.names, points[MULTIPLE], highest_first=False)
    table = standings.table(
        page,
        tr("Every bank, in the order in which they reach their minimum"),
        {
            tr("Multiple"): points[MULTIPLE],
            tr("Loss at that point"): points["Loss"],
            tr("Rank"): points["Rank"],
        },
        {MULTIPLE: styles.SHORT, "Rank": styles.WHOLE, "*": results.amount_format},
        note=paragraph(
            tr(
                "The count of largest borrowers and named failures are not scaled, and shares stop "
                "at 100%. A bank has 0 if it starts below its minimum, or if the shocks that are "
                "not scaled are enough. It has n/a if no multiple is enough."
            ),
            say("Amounts are in {unit}.", unit=unit_of(book.inputs["currency"])),
        ),
    )
    axis = Axis(tr("Multiple of the scenario"), "0.0#")
    title, named = tr("The banks that break first"), standings.of(results.breaks_first)
    chart_leaders(book, page, title, table, MULTIPLE, axis, named, highest_first=False)


def lay_out_liquidity(book: Book, results: Results) -> Standings | None:
    """Gives the banks in the order in which they run out of cash."""
    if (table := results.liquidity) is None:
        return None
    introduction = say(
        "Funding runs off for {run}, and each bank sells its liquid assets to pay. This test does "
        "not depend on the scenario. Its rates are in the annex of assumptions.",
        run=say_plural("{count} day", "{count} days", book.inputs["run_days"]),
    )
    page = book.page("Liquidity", tr("Liquidity"), introduction, in_report=True)
    days, cash, outflow = (results.of_banks(one, table) for one in (DAYS, "Cash raised", "Outflow"))
    # Among banks that last equally long, the one with the thinner cover comes first.
    key = days + xl.IF(outflow > 0, cash / (cash + outflow), 1)
    order = book.workings.table("Liquidity: order", {"Key": key}).labels
    standings = Standings(book, results.names, order, highest_first=False)
    columns = (
        tr("Cash raised"),
        tr("Outflow"),
        tr("Cover"),
        tr("Days survived"),
        tr("Shortfall", "of cash"),
    )
    shown = standings.table(
        page,
        tr("Every bank, in the order in which they run out of cash"),
        {one: results.of_banks(one, table) for one in columns},
        {"Cover": styles.WHOLE_PERCENT, DAYS: styles.WHOLE, "*": results.amount_format},
        note=say(
            "Cash raised, outflow and cover are those of the last day. The shortfall is the "
            "largest on any day. Amounts are in {unit}.",
            unit=unit_of(book.inputs["currency"]),
        ),
    )
    axis = Axis(tr("Cash raised over outflow"), styles.WHOLE_PERCENT)
    title, named = tr("The banks with the least cover"), [one > 0 for one in shown[SHORTFALL]]
    chart_leaders(book, page, title, shown, "Cover", axis, named, highest_first=False)
    return standings


def lay_out_key(book: Book, results: Results) -> None:
    page = book.page(
        "Names",
        "The banks' numbers in a report that hides their names",
        "This sheet is not part of the report. The banks are numbered by their capital ratio "
        "before the shock, highest first, so a bank's number may change in the next report.",
    )
    page.table(None, {"Bank": [*results.banks.labels], "Printed as": [*results.aliases]})
