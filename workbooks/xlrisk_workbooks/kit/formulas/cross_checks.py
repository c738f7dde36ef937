"""Plain Excel formulas that work a result out again, and compare it with xlrisk's."""

from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.phrases import confidence_level

DIGITS = 9


def is_zero(value: Expr) -> Expr:
    """But for rounding."""
    return xl.ROUND(value, DIGITS).eq(0)


def is_under(value: Expr, bound: Expr) -> Expr:
    """By more than rounding. Gives 1 or 0, cell by cell."""
    return (value < bound) * xl.NOT(is_zero(value - bound))


def agree(first: Expr, second: Expr) -> Expr:
    return is_zero(xl.MAX(xl.ABS(first - second)))


def rank_of_var(days: Expr, alpha: Expr) -> Expr:
    """The VaR's place among so many losses, smallest first, for a check in plain formulas."""
    return xl.ROUNDUP(xl.ROUND(days * confidence_level(alpha), DIGITS), 0)


def mean_in_tail(losses: Expr, ranked: Expr, var: Expr, places: Expr) -> Expr:
    """The mean of `losses` on the worst `places` days of `ranked`, in plain formulas.

    Days tied at its `var` share the places left. Those with a text in `ranked` do not count.
    """
    is_beyond = xl.ISNUMBER(ranked) * (ranked > var)
    tied = xl.AVERAGE(xl.IF(ranked.eq(var), losses, NO_VALUE))
    return (xl.SUM(xl.IF(is_beyond, losses, 0)) + (places - xl.SUM(is_beyond)) * tied) / places
