"""The sheets on losses short of a cascade: DebtRank, clearing and fire sales."""

from xlrisk.interbank.clearing import BY_CONTAGION, BY_SHOCK, SOLVENT
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Expr,
    Standings,
    Table,
    amount,
    chart_leaders,
    check_notes,
    columns_of,
    count_true,
    fixed,
    fn,
    paragraph,
    percent,
    say,
    say_plural,
    unit_of,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SCIENTIFIC, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.language.catalogue import ENGLISH, speaking
from xlrisk_workbooks.studies.interbank import data
from xlrisk_workbooks.studies.interbank.system import (
    FAILURES,
    FORMATS,
    SHARE,
    System,
    by_name,
    exposures_page,
    named_capital,
)

DEBTRANK = tr("DebtRank")
_SPENT, _LEFT = "no capital left", "Capital left"
_LEAST_SHOWN = 2
"""Decimals of the share of capital that is left: under half a percent is shown as 0%."""
_DIRECT, _INDIRECT, _SYSTEMICNESS = "Direct vulnerability", "Indirect vulnerability", "Systemicness"


def lay_out_debtrank(book: Book, system: System) -> Table:
    inputs, has_assets = book.inputs, data.ASSETS in system.banks.header.values
    weights = by_name(book, data.ASSETS, system.banks[data.ASSETS]) if has_assets else None
    options = inputs["debtrank_loss"], inputs["debtrank_method"]
    formula = fn.DEBTRANK(system.exposures.all, named_capital(book), weights, *options)
    result = book.workings.table("DEBTRANK", formula, FORMATS)
    check_notes(book, DEBTRANK, result)
    introduction = paragraph(
        say(
            "A loan loses value as the borrower loses capital, up to {share} of the loan. DebtRank "
            "is the share of capital that a bank's failure costs the others.",
            share=percent(options[0], 0),
        ),
        "The banks are weighted by their total assets."
        if has_assets
        else "The banks are weighted by their capital.",
        say(
            "The largest eigenvalue is {value}: below 1 a small shock dies away, and above 1 it "
            "grows until banks fail.",
            value=fixed(result["Largest eigenvalue"][0], 2),
        ),
    )
    page = exposures_page(
        book, system, "DebtRank", "DebtRank: distress before failure", introduction
    )
    table = Standings(book, result.labels, result[DEBTRANK]).table(
        page,
        "Every bank, highest first",
        {DEBTRANK: result[DEBTRANK], "Failures by DebtRank": result[FAILURES]},
        FORMATS,
    )
    axis = Axis("Share of the system in distress", WHOLE_PERCENT)
    chart_leaders(book, page, "The highest DebtRanks", table, DEBTRANK, axis)
    return result


def lay_out_clearing(book: Book, system: System) -> Table | None:
    if (outside := _outside(system)) is None:
        return None
    inputs, work = book.inputs, book.workings
    formula = fn.CLEARING_PAYMENTS(
        system.exposures.all,
        *map(by_name, (book, book), (data.OUTSIDE_ASSETS, data.OUTSIDE_DEBT), outside),
        *(inputs[name] for name in ("shock", "asset_recovery", "interbank_recovery")),
    )
    result = work.table("CLEARING_PAYMENTS", formula, WHOLE)
    check_notes(book, tr("the clearing model"), result)
    left = work.table("Clearing: equity", {"Left": result["Equity"] / system.capital}).labels
    by_shock, by_contagion = (
        book.keep(f"Clearing: {how}", count_true(result["Status"].eq(how)))
        for how in (BY_SHOCK, BY_CONTAGION)
    )
    unpaid = book.keep("Clearing: unpaid", xl.SUMPRODUCT(result["Owed"] - result["Paid"]))
    story = paragraph(
        say_plural(
            "If outside assets fall by {fall}, {count} bank fails from that shock alone.",
            "If outside assets fall by {fall}, {count} banks fail from that shock alone.",
            by_shock,
            fall=percent(inputs["shock"]),
        ),
        say_plural(
            "Contagion brings down {count} more bank.",
            "Contagion brings down {count} more banks.",
            by_contagion,
        ),
        say(
            "Creditors lose {amount}.",
            amount=amount(unpaid, inputs["currency"]),
        ),
    )
    title = "Clearing after a common shock"
    page = exposures_page(book, system, "Clearing", title, story)
    # A bank that can only just pay its debts has not defaulted, but it is far from healthy.
    is_spent = result["Status"].eq(SOLVENT) * (xl.ROUND(left, _LEAST_SHOWN) <= 0)
    when_spent = book.keep("Status without capital", _SPENT)
    status = work.table(
        "Clearing: status", {"Status": xl.IF(is_spent, when_spent, result["Status"])}
    )
    table = Standings(book, result.labels, left, highest_first=False).table(
        page,
        "Every bank, weakest first",
        {"Status": status.labels}
        | columns_of(result, "Owed", "Paid", "Recovery", "Equity")
        | {"Equity over capital before": left},
        {"Recovery": PERCENT, "Equity over capital before": WHOLE_PERCENT, "*": WHOLE},
        note=say(
            "Amounts are in {unit}. Depositors and other outside creditors rank equally "
            "with banks.",
            unit=unit_of(inputs["currency"]),
        ),
    )
    page.highlight(table["Status"], dict.fromkeys((BY_SHOCK, BY_CONTAGION, _SPENT), "bad"))
    return result


def _outside(system: System) -> tuple[Expr, Expr] | None:
    """Assets and debts other than these exposures: as given, or what is left of total assets."""
    banks, lent = system.banks, system.exposures.body + 0
    if data.OUTSIDE_ASSETS in banks.header.values:
        return banks[data.OUTSIDE_ASSETS], banks[data.OUTSIDE_DEBT]
    if data.ASSETS not in banks.header.values:
        return None
    ones, assets = system.capital**0, banks[data.ASSETS]
    lending, borrowing = xl.MMULT(lent, ones), xl.MMULT(xl.TRANSPOSE(lent), ones)
    return assets - lending, assets - system.capital - borrowing


def lay_out_fire_sales(book: Book, system: System) -> None:
    if (classes := book.roster) is None:
        return
    step = book.keep("The fall that the sales on Inputs cause", 0.01, WHOLE_PERCENT)
    impact = book.workings.table(
        "Price impact", {"Class": classes.labels, "Impact": step / classes[data.DEPTH]}, SCIENTIFIC
    )
    # Copied by column, as the analyst may insert another among them on Inputs.
    falls = book.workings.table(
        "First falls", {"Class": classes.labels, data.FALL: classes[data.FALL]}, SHARE
    )
    holdings = book.tables[data.HOLDINGS].all
    formula = fn.FIRE_SALES(holdings, named_capital(book), falls.all, impact.all)
    result = book.workings.table("FIRE_SALES", formula, SHARE)
    check_notes(book, tr("the fire-sale model"), result)
    direct = xl.SUMPRODUCT(result[_DIRECT], system.capital) / xl.SUM(system.capital)
    left = book.workings.table(
        "Fire sales: capital left", {_LEFT: 1 - result[_DIRECT] - result[_INDIRECT]}, SHARE
    ).labels
    is_spent = xl.ROUND(left, _LEAST_SHOWN) <= 0
    spent = book.keep("Banks without capital after fire sales", count_true(is_spent))
    # The report does not take this sheet.
    with speaking(ENGLISH):
        names = book.names_where("No capital after fire sales", result.labels, is_spent)
    story = paragraph(
        say(
            "The falls in price on Inputs cost the banks {direct} of their capital. If they then "
            "sell to regain their leverage, lower prices cost them another {indirect}.",
            direct=percent(direct),
            indirect=percent(result["Aggregate vulnerability"][0]),
        ),
        when(
            spent > 0,
            say_plural(
                "That leaves {names} with no capital.",
                "That leaves {count} banks with no capital: {names}.",
                spent,
                names=names,
            ),
        ),
        "The second loss rests on the depth of each market, which is an assumption on Inputs.",
    )
    page = book.page("Fire sales", "Fire sales", story)
    when_spent = book.keep("Status without capital", _SPENT)
    status = book.workings.table(
        "Fire sales: status", {"Status": xl.IF(is_spent, when_spent, SOLVENT)}
    )
    table = Standings(book, result.labels, result[_SYSTEMICNESS]).table(
        page,
        "Every bank, most harmful seller first",
        columns_of(result, _SYSTEMICNESS, _DIRECT, _INDIRECT) | {"Status": status.labels},
        SHARE,
        note="Systemicness is the share of all capital that a bank's sales destroy. The "
        "vulnerabilities are its own losses, from the first fall and from everyone's sales, over "
        "its capital. A bank that has little left to sell can rank low although it has failed.",
    )
    page.highlight(table["Status"], {_SPENT: "bad"})
    axis = Axis("Share of all the banks' capital", SHARE)
    chart_leaders(book, page, "Whose sales do most harm", table, _SYSTEMICNESS, axis)
