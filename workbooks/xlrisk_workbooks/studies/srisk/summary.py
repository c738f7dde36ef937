"""The SRISK workbook's first sheet: the finding, the ranking and the main charts."""

from xlrisk.srisk.long_run import DEFAULT_DECLINE
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Expr,
    Ref,
    Series,
    Table,
    amount,
    check_units,
    date_text,
    is_zero,
    paragraph,
    percent,
    place_firm_charts,
    ranking_bars,
    say,
    say_plural,
    tr,
    unit_of,
    when,
    xl,
)
from xlrisk_workbooks.language.conventions import with_local_signs
from xlrisk_workbooks.studies.srisk.change import Change
from xlrisk_workbooks.studies.srisk.methods import compare_methods
from xlrisk_workbooks.studies.srisk.panel import Panel
from xlrisk_workbooks.studies.srisk.today import BY_BETA, LACKING, RATIO, TOTAL, Ranking

_SHOWN = (
    *(tr("Rank"), "SRISK", BY_BETA, tr("Share", "of the total")),
    *("MES", "LRMES", tr("Leverage"), tr("Market value")),
)


def lay_out(book: Book, panel: Panel, today: Ranking, daily: Table, change: Change) -> None:
    page, banks, inputs = book.summary, today.banks, book.inputs
    columns: dict[str, Ref] = {tr("Bank"): banks.labels}
    columns |= {name: today.by_beta if name == BY_BETA else banks[name] for name in _SHOWN}
    ranking = page.table(
        say("Ranking, largest shortfall first (method: {method})", method=panel.method),
        book.ranked(banks["SRISK"], columns),
        today.formats,
    )
    page.heat(ranking["SRISK"], "signed")
    page.text(
        say(
            "These figures are for the close on {day}, with k at {k}. Amounts are in {unit}, and a "
            "negative SRISK is a surplus. MES is the loss on a bad day for the index, and LRMES "
            "the loss in the crisis. SRISK by beta is for a fall of {fall} in {index}, scaled by "
            "each bank's beta.",
            day=date_text(panel.as_of),
            k=percent(inputs["capital_ratio"]),
            unit=unit_of(inputs["currency"]),
            fall=percent(inputs["decline"], 0),
            index=panel.market.header,
        ),
        "note",
    )
    compare_methods(book, panel, today, daily)
    book.conclude(
        paragraph(
            book.keep("Who would lack capital", _shortfall(book, panel, ranking, today.system)),
            book.keep("The leading bank", _leader(book, ranking, today.system, change)),
            change.told,
            book.keep("By beta", _by_beta(book, panel, today.system)),
            check_units(book, banks["Leverage"]),
        )
    )
    label = book.keep("Name of the headline's bars", say("SRISK ({method})", method=panel.method))
    chart = ranking_bars(
        book,
        tr("SRISK today (below zero, a surplus)"),
        banks.labels,
        Series(label, banks["SRISK"]),
        Axis(panel.unit, panel.money),
        beside=Series(tr("SRISK (beta to the index)"), today.by_beta),
    )
    place_firm_charts(page, banks.labels, chart)


def _shortfall(book: Book, panel: Panel, ranking: Table, system: Table) -> Expr:
    """The paper's approximation stands for a fall of 40% only at its own threshold."""
    inputs, count = book.inputs, system[LACKING]
    usual = with_local_signs(f"{DEFAULT_DECLINE:.0%}")
    fall = xl.IF(panel.takes_decline, percent(inputs["decline"], 0), usual)
    places = {
        "fall": fall,
        "threshold": percent(xl.ABS(inputs["threshold"])),
        "banks": xl.COUNT(ranking["SRISK"]),
        "method": panel.method,
    }

    is_known = xl.OR(panel.takes_decline, panel.has_usual_threshold)
    # English has one wording for any count, and other languages have more.
    of_known_fall = say_plural(
        "If the market fell by {fall} in six months, {count} of {banks} banks would lack capital.",
        "If the market fell by {fall} in six months, {count} of {banks} banks would lack capital.",
        count,
        **places,
    )
    scaled_up = say_plural(
        "In a crisis scaled up from days when the market falls by {threshold}, {count} of {banks} "
        "banks would lack capital.",
        "In a crisis scaled up from days when the market falls by {threshold}, {count} of {banks} "
        "banks would lack capital.",
        count,
        **places,
    )
    some = xl.IF(is_known, of_known_fall, scaled_up)
    total = say(
        "The shortfall (SRISK) would be {amount} in all, or {share} of the banks' market value "
        "(method: {method}).",
        amount=amount(system[TOTAL], inputs["currency"]),
        share=percent(system[RATIO]),
        method=panel.method,
    )
    none = xl.IF(
        is_known,
        say(
            "If the market fell by {fall} in six months, no bank would lack capital "
            "(method: {method}).",
            **places,
        ),
        say(
            "In a crisis scaled up from days when the market falls by {threshold}, no bank would "
            "lack capital (method: {method}).",
            **places,
        ),
    )
    return xl.IF(count > 0, paragraph(some, total), none)


def _leader(book: Book, ranking: Table, system: Table, change: Change) -> Expr:
    first, count = ranking.labels[0], system[LACKING]
    share = percent(ranking["Share"][0], 0)
    told = xl.IF(
        count.eq(1),
        say("All of it falls on {bank}.", bank=first),
        say("{bank} would lack the most, {share} of the total.", bank=first, share=share),
    )
    if (before := change.earlier_leader) is not None:
        new = say(
            "{bank} has replaced {earlier} as the bank that would lack the most, with {share} of "
            "the total.",
            bank=first,
            earlier=before,
            share=share,
        )
        told = xl.IF(xl.AND(before.ne(NO_VALUE), before.ne(first)), new, told)
    spare = amount(-ranking["SRISK"][0], book.inputs["currency"])
    safe = say("{bank} would have the least to spare, {amount}.", bank=first, amount=spare)
    return xl.IF(count > 0, told, safe)


def _by_beta(book: Book, panel: Panel, system: Table) -> Expr:
    """The headline owes much to its method, and may ignore the analyst's fall."""
    inputs = book.inputs
    places = {
        "fall": percent(inputs["decline"], 0),
        "amount": amount(system[BY_BETA], inputs["currency"]),
    }
    ignored = say(
        "The headline ignores the fall of {fall} on Inputs. By beta to the index, that fall "
        "gives a shortfall of {amount}.",
        **places,
    )
    other = say("By beta to the index, the shortfall would be {amount}.", **places)
    is_usual = is_zero(inputs["decline"] - panel.usual_fall)
    told = xl.IF(xl.OR(panel.takes_decline, is_usual), other, ignored)
    return when(inputs["method"].ne("beta"), told)
