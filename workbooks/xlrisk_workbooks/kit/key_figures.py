"""The figures that a study declares, which have defined names and are kept in History."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.shown_tables import Shown, ShownTables

# People's own formulas depend on these names, and History finds its rows by them.
AS_OF_NAME, BANKS_NAME = "key_as_of", "key_banks"
SYSTEM_NAME, BANK_NAME = "key_system_{}", "key_bank_{}"

AMOUNT = "amount"
"""In place of a number format: in the currency on Inputs, with digits that suit its size."""


def amount_format(values: Iterable[object]) -> str:
    largest = max((abs(one) for one in values if isinstance(one, float | int)), default=0)
    return styles.WHOLE if largest >= 1000 or not largest else styles.MONEY


@dataclass(frozen=True)
class KeyFigure:
    name: str
    """The end of its defined name. Saved workbooks depend on it."""
    label: str
    number_format: str
    """Or AMOUNT; or TEXT, for a bank's name."""
    shown: Callable[[Expr], Expr] = lambda text: text
    """For a text of ours, which History keeps in English: the same in the report's language."""

    def format_for(self, values: Iterable[object]) -> str:
        return amount_format(values) if self.number_format == AMOUNT else self.number_format


@dataclass(frozen=True)
class KeyFigures:
    """The main figure of each kind comes first."""

    system: tuple[KeyFigure, ...]
    by_bank: tuple[KeyFigure, ...]
    shown_before: Callable[[ShownTables], Shown] | None = None
    """Reads them from a workbook of format 1 or 2, if that had a date to record them under."""
    noun: str = tr("Bank")
