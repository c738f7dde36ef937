"""Formulas that put figures into words.

TEXT is avoided: its format codes change with the language of the user's Excel.
"""

import functools
import operator
from collections.abc import Iterable, Mapping

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand, expr
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE

TOO_RARE = "under 1 in a million"

_ONE_IN_A_MILLION, _COMMON = 1e-6, 0.1


def confidence_level(alpha: Expr) -> Expr:
    """xlrisk functions read 5% as 95%."""
    return xl.MAX(alpha, 1 - alpha)


def sentence(*parts: Operand) -> Expr:
    """Texts and values end to end."""
    return functools.reduce(operator.and_, map(expr, parts))


def listed(names: Iterable[Expr], chosen: Iterable[Expr]) -> Expr:
    """The names whose test is true, with commas between them."""
    pieces = (xl.IF(test, ", " & name, "") for name, test in zip(names, chosen, strict=True))
    return xl.MID(sentence(*pieces), 3, 9999)


def listed_with_and(names: Iterable[Expr], chosen: Iterable[Expr]) -> Expr:
    """As in "A, B and C". Give it cells, or the formula may grow too long."""
    pairs = [*zip(names, chosen, strict=True)]
    mark = "\N{BROKEN BAR}"
    marked = xl.MID(sentence(*(xl.IF(test, mark & name, "") for name, test in pairs)), 2, 9999)
    last = xl.MAX(xl.SUM(*(test * 1 for _, test in pairs)) - 1, 1)
    return xl.SUBSTITUTE(xl.SUBSTITUTE(marked, mark, " and ", last), mark, ", ")


def counted(number: Expr, noun: str) -> Expr:
    """As in "1 day" or "10 days"."""
    return number & xl.IF(number.eq(1), f" {noun}", f" {noun}s")


def in_words(option: Expr, wordings: Mapping[str, str]) -> Expr:
    """What a report calls the option that an input holds."""
    text = option
    for word, wording in reversed([*wordings.items()]):
        text = xl.IF(option.eq(word), wording, text)
    return text


def percent(number: Expr, digits: int = 1) -> Expr:
    return xl.FIXED(number * 100, digits) & "%"


def as_shown(cell: Expr, number_format: str) -> Expr:
    """As a cell of this format shows it. A text, such as "n/a", stays as it is."""
    if (places := styles.decimals(number_format)) is None:
        return cell & ""
    shown = percent(cell, places) if "%" in number_format else xl.FIXED(cell, places)
    return xl.IF(xl.ISNUMBER(cell), shown, cell & "")


def significant(number: Expr, digits: int = 3) -> Expr:
    """Rounded to so many digits, as in 721,000 or 4.25."""
    places = digits - 1 - xl.INT(xl.LOG10(xl.ABS(number) + number.eq(0)))
    return xl.FIXED(xl.ROUND(number, places), xl.MAX(places, 0) * number.ne(0))


def amount(number: Expr, currency: Expr) -> Expr:
    """As in "721,500 million dollars". `currency` is the input, which may be blank."""
    unit = xl.IF(currency.eq(""), " (in the data's unit)", " " & currency)
    return significant(number, 4) & unit


def unit_of(currency: Expr) -> Expr:
    """For a note or an axis, after "in"."""
    return xl.IF(currency.eq(""), "the data's unit", currency)


def chance(probability: Expr) -> Expr:
    """As in "12%", "1 in 430" or "under 1 in a million": no model is good for less."""
    odds = "1 in " & significant(1 / probability, 2)
    rare = xl.IF(probability < _ONE_IN_A_MILLION, TOO_RARE, odds)
    return xl.IF(
        xl.ISNUMBER(probability),
        xl.IF(probability < _COMMON, rare, percent(probability, 0)),
        NO_VALUE,
    )


def iso_date(day: Expr) -> Expr:
    month, day_of_month = (xl.RIGHT("0" & part(day), 2) for part in (xl.MONTH, xl.DAY))
    return sentence(xl.YEAR(day), "-", month, "-", day_of_month)


def quarter_of(day: Expr) -> Expr:
    return sentence(xl.YEAR(day), " Q", xl.ROUNDUP(xl.MONTH(day) / 3, 0))


def in_month(day: Expr, month: str) -> Expr:
    """`month` is written as 2018-06."""
    return xl.LEFT(iso_date(day), len(month)).eq(month)
