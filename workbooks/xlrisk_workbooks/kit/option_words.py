"""The words that Inputs offers, as a report gives them. Formulas and Inputs keep the English."""

from collections.abc import Collection

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.phrases import translated

_WORDS = (
    *(tr("yes", "an option"), tr("no", "an option")),
    *(tr("same day", "an option"), tr("previous close", "an option")),
    *(tr("approx", "an option"), tr("normal", "an option"), tr("beta", "an option")),
    *(tr("simulation", "an option"), tr("minmax", "an option"), tr("ecdf", "an option")),
    *(tr("all", "an option"), tr("past", "an option"), tr("IASF on past data", "an option")),
    *(tr("quantile", "an option"), tr("empirical", "an option"), tr("dcc", "an option")),
    *(tr("fhs", "an option"), tr("last", "an option"), tr("any", "an option")),
    *(tr("x13", "an option"), tr("stl", "an option"), tr("t", "an option")),
    *(tr("ewma", "an option"), tr("rolling", "an option"), tr("garch", "an option")),
    *(tr("repeated", "an option"), tr("once", "an option")),
    *(tr("liability", "an option"), tr("asset", "an option")),
    *(tr("Bank", "an option"), tr("Bank index", "an option"), tr("Market index", "an option")),
)


def option_shown(cell: Expr, choices: Collection[object]) -> Expr:
    """A list of the user's own names, such as banks, has others among it and stays as it is."""
    is_ours = all(one in _WORDS or str(one).isupper() for one in choices)
    return translated(cell, (word for word in _WORDS if is_ours and word in choices))
