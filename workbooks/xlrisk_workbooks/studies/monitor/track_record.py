"""How well each measure would have ranked the next half-year's losses, on these banks' history."""

import pandas as pd

from xlrisk.forecasts.standings import FRAGILITY, QUESTIONS
from xlrisk.forecasts.track_record import DEFAULT_HORIZON, FEWEST_FIRMS, SYSTEM_RETURN
from xlrisk.notation.names import positions
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Ref,
    Table,
    count_true,
    counted,
    fn,
    number_or_na,
    or_na,
    percent,
    refusal_of,
    sentence,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.loading.amounts import LIABILITIES, VALUES
from xlrisk_workbooks.studies.monitor.panel import Panel

_CALM, _FALLING = "Calm markets", "Falling markets"
_FEWEST_TO_JUDGE = 5


def lay_out(book: Book, panel: Panel) -> Ref:
    """Gives a sentence for Summary."""
    page = book.page(
        "Track record",
        "Would the rankings have pointed at the right banks?",
        "Every half-year, the banks then listed are ranked on the window of days before, and that "
        "order is set against their losses over the next half-year. 1 is the same order, 0 no "
        "relation, and -1 the reverse. Only fragility and its measures claim to foresee a bank's "
        "own loss, and only in a falling market.",
        in_report=True,
    )
    record = fn.TRACK_RECORD(
        panel.every_firm.all,
        book.inputs["alpha"],
        book.tables[VALUES].all if VALUES in book.tables else None,
        _liabilities(book, panel) if LIABILITIES in book.tables else None,
        panel.window_length,
        k=book.inputs["capital_ratio"],
        rate=book.inputs["riskfree"],
    )
    if reason := refusal_of(record):
        lacking = (
            f"There is no track record: it takes {FEWEST_FIRMS} banks, with prices for "
            f"{DEFAULT_HORIZON} days more than the window."
        )
        page.text(lacking, "banner")
        page.text(reason, "note")
        return book.keep("Track record", lacking)

    dates = book.workings.table("Track record", or_na(record), SHORT)
    names = dates.header.values[2:-1]
    is_falling = dates[SYSTEM_RETURN] < -book.inputs["fall"]
    markets = {_CALM: xl.NOT(is_falling), _FALLING: is_falling}
    part_of = {name: question for question, parts in QUESTIONS.items() for name in parts}
    fewest = book.keep("Fewest half-years to judge by", _FEWEST_TO_JUDGE, WHOLE)
    scores = {
        market: [xl.IF(test, dates[name], NO_VALUE) for name in names]
        for market, test in markets.items()
    }
    means = page.table(
        "Mean rank correlation with the next half-year's losses",
        {
            "Measure": [f"{name} rank" if name in QUESTIONS else name for name in names],
            "Part of": [part_of.get(name) for name in names],
            **{market: [*map(_mean, cells)] for market, cells in scores.items()},
            "All": [_mean(dates[name]) for name in names],
            "Standard error, calm": [_standard_error(one, fewest) for one in scores[_CALM]],
            "Standard error, falling": [_standard_error(one, fewest) for one in scores[_FALLING]],
            "Half-years": [xl.COUNT(dates[name]) for name in names],
        },
        {"Half-years": WHOLE, "*": SHORT},
        note=sentence(
            "A market is falling when the banks together lose over ",
            percent(book.inputs["fall"], 0),
            " in the half-year, and otherwise calm. A mean within two standard errors of zero may "
            "be chance; no error is given for fewer than ",
            fewest,
            " half-years. Banks that have failed count only if Data has their prices.",
        ),
    )
    page.heat(means.body[:, 1:4], "signed")
    history = page.table(
        "Each half-year, by the date of the ranking",
        dates.all[:, :-1],
        {SYSTEM_RETURN: WHOLE_PERCENT, "Firms": WHOLE, "*": SHORT},
        note='"n/a" is a measure on which all tie, or Granger links that chance would give. The '
        "Track record table on Workings has a note for each date.",
    )
    page.heat(history.body[:, 2:], "signed")
    for table in (means, history):
        page.align(table.all[:, 1:], "center")
    is_ranked = xl.ISNUMBER(dates[FRAGILITY])
    counts = {
        market: book.keep(f"Half-years: {market.lower()}", count_true(test * is_ranked))
        for market, test in markets.items()
    }
    return book.keep("Track record", _in_words(means, counts, fewest))


def _mean(cells: Expr) -> Expr:
    return xl.IFERROR(xl.AVERAGE(cells), NO_VALUE)


def _standard_error(cells: Expr, fewest: Ref) -> Expr:
    """Two or three half-years can agree by chance, and would make it look tiny."""
    count = xl.COUNT(cells)
    return xl.IF(count < fewest, NO_VALUE, xl.STDEV(cells) / xl.SQRT(count))


def _liabilities(book: Book, panel: Panel) -> Ref:
    """A bank that is no longer ranked need not have any, and then gets a column of gaps."""
    owed, firms = book.tables[LIABILITIES], panel.every_firm.header
    if firms.values == owed.header.values:
        return owed.all
    found = positions(firms.values, pd.Index(owed.header.values))
    columns = [
        (
            firm,
            number_or_na(owed[found[firm.value]])
            if firm.value in found
            else [NO_VALUE] * len(owed),
        )
        for firm in firms
    ]
    return book.workings.table("Liabilities", [("Date", owed.labels), *columns], WHOLE).all


def _in_words(means: Table, counts: dict[str, Ref], fewest: Ref) -> Expr:
    def score(market: str, kind: str) -> Expr:
        mean = xl.FIXED(means[market][0], 2)
        return xl.IF(
            counts[market] > 0,
            sentence(mean, " over ", counted(counts[market], f"{kind} half-year")),
            "",
        )

    falling, calm = counts[_FALLING], counts[_CALM]
    told = sentence(
        "In the past, the fragility rank's correlation with the losses that followed was ",
        score(_FALLING, "falling"),
        xl.IF(falling * calm > 0, ", and ", ""),
        score(_CALM, "calm"),
        " (1 is the same order, 0 no relation).",
        xl.IF(falling < fewest, " The history has too few falls to judge it by.", ""),
    )
    return xl.IF(falling + calm > 0, told, "There is no track record: the banks tie at every date.")
