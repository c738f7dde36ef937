"""Turns whole sentences, with named places for their values, into formulas.

A sentence stands in one literal, so that it can be translated with its places in any order.
"""

from string import Formatter

from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.phrases import sentence


def say(wording: str, /, **places: Operand) -> Expr:
    """As in `say("{bank} leads.", bank=cell)`. A value's own braces are never read as places."""
    parts: list[Operand] = []
    for text, place, *_ in Formatter().parse(wording):
        if text:
            parts.append(text)
        if place is not None:
            parts.append(places[place])
    return sentence(*parts or [""])


def say_plural(one: str, many: str, count: Expr, /, **places: Operand) -> Expr:
    """The wording that suits the count, which has the place `{count}`."""
    places = {"count": count, **places}
    return xl.IF(count.eq(1), say(one, **places), say(many, **places))


def when(test: Operand, told: Operand) -> Expr:
    """The sentence while the test holds, and otherwise nothing."""
    return xl.IF(test, told, "")


def paragraph(*sentences: Operand) -> Expr:
    """The sentences with one space between them. An empty one leaves no trace."""
    spaced = [part for one in sentences if not _is_empty(one) for part in (" ", one)]
    return xl.TRIM(sentence(*spaced[1:] or [""]))


def _is_empty(told: Operand) -> bool:
    return isinstance(told, str) and not told
