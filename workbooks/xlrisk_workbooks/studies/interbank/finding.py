"""The interbank workbook's finding, from given exposures or from many draws."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    Table,
    count_true,
    fixed,
    label_of_highest,
    paragraph,
    percent,
    say,
    say_plural,
    when,
    xl,
)
from xlrisk_workbooks.studies.interbank.contagion import FIRST
from xlrisk_workbooks.studies.interbank.system import System

_STANDARD_ERRORS = 3


def finding(book: Book, system: System) -> Expr:
    found = _as_given(book, system) if system.draws is None else _drawn(book, system, system.draws)
    harmless = tr("With these Inputs, no bank's failure would cost the other banks anything.")
    return xl.IF(xl.MAX(system.headline.contagion) > 0, found, harmless)


def _as_given(book: Book, system: System) -> Expr:
    headline, names = system.headline, system.cascades.labels
    failures = xl.INDEX(headline.failures, system.standings.rows[0])
    contagious = book.keep("Banks that bring down another", count_true(headline.failures > 0))
    return paragraph(
        say(
            "The failure of {bank} would do most harm: it would cost the other banks {share} of "
            "their capital.",
            bank=system.standings.names[0],
            share=percent(xl.MAX(headline.contagion)),
        ),
        xl.IF(
            contagious.eq(0),
            tr("No bank's failure would bring down another bank."),
            paragraph(
                xl.IF(
                    failures.eq(0),
                    tr("It would bring down no other bank."),
                    say_plural(
                        "It would bring down {count} other bank.",
                        "It would bring down {count} other banks.",
                        failures,
                    ),
                ),
                say(
                    "In all, {count} of the {total} banks would bring down another.",
                    count=contagious,
                    total=xl.ROWS(names),
                ),
            ),
        ),
        say(
            "The most exposed bank is {bank}, which would lose {share} of its capital on average "
            "when another bank fails.",
            bank=label_of_highest(names, headline.vulnerability),
            share=percent(xl.MAX(headline.vulnerability)),
        ),
    )


def _drawn(book: Book, system: System, draws: Table) -> Expr:
    """It names no most exposed bank, as the seed often decides among several."""
    headline, names, (first, second) = (
        system.headline,
        system.standings.names,
        system.standings.rows[:2],
    )
    errors = [xl.INDEX(draws["Contagion standard error"], row) for row in (first, second)]
    lead = xl.INDEX(headline.contagion, first) - xl.INDEX(headline.contagion, second)
    reach = book.keep("Standard errors that make a lead safe", _STANDARD_ERRORS)
    return paragraph(
        say(
            "The failure of {bank} would typically do most harm: it would cost the other banks a "
            "median of {share} of their capital.",
            bank=names[0],
            share=percent(xl.MAX(headline.contagion), 0),
        ),
        say_plural(
            "It would bring down a median of {count} bank, and between {low} and {high} in nine "
            "draws out of ten.",
            "It would bring down a median of {count} banks, and between {low} and {high} in nine "
            "draws out of ten.",
            xl.INDEX(headline.failures, first),
            low=xl.INDEX(draws["Failures, 5%"], first),
            high=xl.INDEX(draws["Failures, 95%"], first),
        ),
        say(
            "Only each bank's totals are known, so {draws} networks that fit them were drawn at "
            "random. {bank} comes first in {share} of these draws.",
            draws=fixed(book.inputs["draws"], 0),
            bank=names[0],
            share=percent(xl.INDEX(draws[FIRST], first), 0),
        ),
        when(
            lead < reach * xl.SQRT(errors[0] ** 2 + errors[1] ** 2),
            say("{bank} is so close behind that another seed could put it first.", bank=names[1]),
        ),
    )
