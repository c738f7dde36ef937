"""Formulas that put figures into words, in the report's language.

TEXT is avoided: its format codes change with the language of the user's Excel.
"""

from collections.abc import Iterable, Mapping

from xlrisk.notation.wording import Wording, tr
from xlrisk.notes import Note
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand, expr
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE, NO_VALUE_SHOWN
from xlrisk_workbooks.kit.formulas.sentences import hosts_decimal_sign, localised, say, sentence
from xlrisk_workbooks.language import conventions
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language
from xlrisk_workbooks.language.notes import worded

TOO_RARE = tr("under 1 in a million")
USUAL_UNITS = (
    *(tr("thousand dirhams"), tr("million dirhams"), tr("billion dirhams")),
    *(tr("thousand dollars"), tr("million dollars"), tr("billion dollars")),
    *(tr("thousand euros"), tr("million euros"), tr("billion euros")),
)
"""The analyst types the unit once, and these follow the report into another language."""

_ONE_IN_A_MILLION, _COMMON = 1e-6, 0.1
_QUARTER = tr("{year} Q{quarter}")
_MARK = "\N{BROKEN BAR}"


def confidence_level(alpha: Expr) -> Expr:
    """xlrisk functions read 5% as 95%."""
    return xl.MAX(alpha, 1 - alpha)


def listed(names: Iterable[Expr], chosen: Iterable[Expr]) -> Expr:
    """The names whose test is true, with commas between them."""
    pieces = (xl.IF(test, ", " & name, "") for name, test in zip(names, chosen, strict=True))
    return xl.MID(sentence(*pieces), 3, 9999)


def listed_with_and(names: Iterable[Expr], chosen: Iterable[Expr]) -> Expr:
    """As in "A, B and C". Give it cells, or the formula may grow too long."""
    pairs = [*zip(names, chosen, strict=True)]
    marked = xl.MID(sentence(*(xl.IF(test, _MARK & name, "") for name, test in pairs)), 2, 9999)
    return _separated(marked, xl.MAX(xl.SUM(*(test * 1 for _, test in pairs)) - 1, 1))


def in_words(option: Expr, wordings: Mapping[str, str]) -> Expr:
    """What a report calls the option that an input holds."""
    text = option
    for word, wording in reversed([*wordings.items()]):
        text = xl.IF(option.eq(str(word)), wording, text)
    return text


def translated(result: Expr, words: Iterable[Wording]) -> Expr:
    """A cell that holds one of these English words, such as a function's verdict, for showing."""
    language = current_language()
    return in_words(result, {word: word for word in words if language.text(word) != word})


def quoted_note(cell: Expr, *expected: Note) -> Expr:
    """A function's Note, which is in English unless it is just one of the `expected` ones."""
    if current_language() is ENGLISH:
        return cell
    told = say(tr("{note}", "a function's remark, which is in English"), note=cell)
    for note in expected:
        told = xl.IF(cell.eq(str(note)), worded(note), told)
    return told


@localised
def fixed(number: Operand, digits: Operand) -> Expr:
    """With so many decimals, as in 1,234.5."""
    figure = xl.FIXED(number, digits)
    if current_language() is ENGLISH:
        return figure
    thousands, decimals = conventions.separators()
    hosts_thousands = xl.MID(xl.FIXED(1000, 0), 2, 1)
    # One language's sign between thousands is another's decimal sign.
    held = _MARK if thousands in ",." else thousands
    figure = xl.SUBSTITUTE(figure, hosts_thousands, held)
    figure = xl.SUBSTITUTE(figure, hosts_decimal_sign(), decimals)
    return figure if held == thousands else xl.SUBSTITUTE(figure, held, thousands)


@localised
def percent(number: Operand, digits: int = 1) -> Expr:
    return fixed(expr(number) * 100, digits) & f"{conventions.before_percent()}%"


def as_shown(cell: Expr, number_format: str) -> Expr:
    """As a cell of this format shows it. A text stays as it is."""
    text = translated(cell, [NO_VALUE_SHOWN]) & ""
    if (places := styles.decimals(number_format)) is None:
        return text
    shown = percent(cell, places) if "%" in number_format else fixed(cell, places)
    return xl.IF(xl.ISNUMBER(cell), shown, text)


def significant(number: Expr, digits: int = 3) -> Expr:
    """Rounded to so many digits, as in 721,000 or 4.25."""
    places = digits - 1 - xl.INT(xl.LOG10(xl.ABS(number) + number.eq(0)))
    return fixed(xl.ROUND(number, places), xl.MAX(places, 0) * number.ne(0))


def amount(number: Expr, currency: Expr) -> Expr:
    """As in "721,500 million dollars". `currency` is the input, which may be blank."""
    unit = xl.IF(currency.eq(""), tr("(in the data's unit)"), unit_shown(currency))
    return significant(number, 4) & " " & unit


def unit_of(currency: Expr) -> Expr:
    """For a note or an axis, after "in"."""
    return xl.IF(currency.eq(""), tr("the data's unit"), unit_shown(currency))


def chance(probability: Expr) -> Expr:
    """As in "12%", "1 in 430" or "under 1 in a million": no model is good for less."""
    odds = say("1 in {odds}", odds=significant(1 / probability, 2))
    rare = xl.IF(probability < _ONE_IN_A_MILLION, TOO_RARE, odds)
    return xl.IF(
        xl.ISNUMBER(probability),
        xl.IF(probability < _COMMON, rare, percent(probability, 0)),
        NO_VALUE_SHOWN,
    )


def iso_date(day: Expr) -> Expr:
    month, day_of_month = (xl.RIGHT("0" & part(day), 2) for part in (xl.MONTH, xl.DAY))
    return sentence(xl.YEAR(day), "-", month, "-", day_of_month)


@localised
def date_text(day: Expr) -> Expr:
    """As a sentence gives it: 2008-09-30, or 30 septembre 2008."""
    if current_language() is ENGLISH:
        return iso_date(day)
    fields = {
        "d": xl.IF(xl.DAY(day).eq(1), conventions.FIRST_OF_MONTH, xl.DAY(day)),
        "M": xl.CHOOSE(xl.MONTH(day), *conventions.month_names()),
        "y": xl.YEAR(day),
    }
    return sentence(*(fields.get(field, text) for field, text in conventions.date_pattern("long")))


def quarter_of(day: Expr) -> Expr:
    year, quarter = xl.YEAR(day) & "", xl.ROUNDUP(xl.MONTH(day) / 3, 0) & ""
    return say(_QUARTER, year=year, quarter=quarter)


def quarter_shown(english: Expr) -> Expr:
    """A cell that holds a quarter as in "2008 Q3", or "n/a", in the report's language."""
    if current_language() is ENGLISH:
        return english
    local = say(_QUARTER, year=xl.LEFT(english, 4), quarter=xl.RIGHT(english, 1))
    return xl.IF(english.eq(NO_VALUE), english, local)


def in_month(day: Expr, month: str) -> Expr:
    """`month` is written as 2018-06."""
    return xl.LEFT(iso_date(day), len(month)).eq(month)


@localised
def _separated(marked: Expr, last: Expr) -> Expr:
    between, before_last = conventions.list_separators()
    return xl.SUBSTITUTE(xl.SUBSTITUTE(marked, _MARK, before_last, last), _MARK, between)


def unit_shown(currency: Expr) -> Expr:
    return translated(currency, (unit for unit in USUAL_UNITS if unit == currency.value))
