"""Turns whole sentences, with named places for their values, into formulas.

A sentence stands in one literal, so that it can be translated with its places in any order.
"""

import functools
import operator
from collections.abc import Callable
from dataclasses import replace
from string import Formatter
from typing import ParamSpec

from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand, expr, in_english
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language, speaking
from xlrisk_workbooks.language.conventions import separators

# Every language's plural rule repeats itself with each hundred after the first.
_CYCLE = 100
_Given = ParamSpec("_Given")


def localised(word: Callable[_Given, Expr]) -> Callable[_Given, Expr]:
    """For a formula that depends on the language. It keeps its English for the working sheets."""

    @functools.wraps(word)
    def in_both(*operands: _Given.args, **places: _Given.kwargs) -> Expr:
        told = word(*operands, **places)
        if current_language() is ENGLISH:
            return told
        with speaking(ENGLISH):
            english = {name: in_english(one) for name, one in places.items()}
            again: Callable[..., Expr] = word
            return replace(told, english=again(*map(in_english, operands), **english))

    return in_both


def sentence(*parts: Operand) -> Expr:
    """Texts and values end to end."""
    return functools.reduce(operator.and_, map(expr, parts))


@localised
def say(wording: str, /, **places: Operand) -> Expr:
    """As in `say("{bank} leads.", bank=cell)`. A value's own braces are never read as places."""
    return _filled(current_language().text(wording), places)


@localised
def say_plural(one: str, many: str, count: Expr | int, /, **places: Operand) -> Expr:
    """The wording that suits the count, which has the place `{count}`."""
    forms, form_for = current_language().forms(one, many)
    if isinstance(count, int):
        return _filled(forms[form_for(count)], {"count": str(count), **places})
    *others, told = (_filled(form, {"count": count, **places}) for form in forms)
    for form, other in enumerate(others):
        told = xl.IF(_takes_form(count, form, form_for), other, told)
    return told


def when(test: Operand, told: Operand) -> Expr:
    """The sentence while the test holds, and otherwise nothing."""
    return xl.IF(test, told, "")


def paragraph(*sentences: Operand) -> Expr:
    """The sentences with one space between them. An empty one leaves no trace."""
    spaced = [part for one in sentences if not _is_empty(one) for part in (" ", one)]
    return xl.TRIM(sentence(*spaced[1:] or [""]))


def opening_of(wording: str) -> str:
    """How a marked sentence begins in the report's language, for a rule that colours it."""
    return current_language().text(wording).partition("{")[0][:25]


def hosts_decimal_sign() -> Expr:
    """FIXED follows the reader's regional settings, whatever the report's language."""
    return xl.MID(xl.FIXED(0, 1), 2, 1)


def _filled(wording: str, places: dict[str, Operand]) -> Expr:
    parts: list[Operand] = []
    for text, place, *_ in Formatter().parse(wording):
        if text:
            parts.append(text)
        if place is not None:
            parts.append(_with_local_decimals(places[place]))
    return sentence(*parts or [""])


def _with_local_decimals(place: Operand) -> Operand:
    is_number = isinstance(expr(place).cells.flat[0], float)
    if current_language() is ENGLISH or not is_number:
        return place
    return xl.SUBSTITUTE(place, hosts_decimal_sign(), separators()[1])


def _takes_form(count: Expr, form: int, form_for: Callable[[int], int]) -> Expr:
    counts = [number for number in range(2 * _CYCLE) if form_for(number) == form]
    if 0 < len(counts) <= 2 and counts[-1] < _CYCLE:
        tests = [count.eq(number) for number in counts]
        return tests[0] if len(tests) == 1 else xl.OR(*tests)
    marks = "".join(str(int(number in counts)) for number in range(2 * _CYCLE))
    return xl.MID(marks, xl.MIN(count, _CYCLE + xl.MOD(count, _CYCLE)) + 1, 1).eq("1")


def _is_empty(told: Operand) -> bool:
    return isinstance(told, str) and not told
