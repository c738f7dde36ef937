"""The list on Inputs that says how each item of funding runs off, and what each asset raises."""

from collections.abc import Iterable

import pandas as pd

from xlrisk.notation.wording import Wording
from xlrisk.roles import stress_test as roles
from xlrisk.stress.liquidity import ASSET, ITEM, KIND, LIABILITY, RATE, SPEED, Item, items_from
from xlrisk_workbooks.kit import Expr, translated
from xlrisk_workbooks.loading.labels import marked_label

RATES = "liquidity_rates"

_EXAMPLES = {
    roles.DEMAND_DEPOSITS.label: (LIABILITY, 0.05, None),
    roles.TERM_DEPOSITS.label: (LIABILITY, 0.03, None),
    roles.WHOLESALE.label: (LIABILITY, 0.1, None),
    roles.CASH.label: (ASSET, 0.0, 1.0),
    roles.BONDS.label: (ASSET, 0.1, 0.5),
}


def example_rates(banks: pd.DataFrame) -> pd.DataFrame | None:
    """For the columns that the banks have."""
    rows = {item: cells for item, cells in _EXAMPLES.items() if item in banks}
    return _as_table(rows) if rows else None


def are_examples(rates: pd.DataFrame) -> bool:
    return all(
        _EXAMPLES.get(item, ())[:2] == (kind, rate) for item, kind, rate, _ in rates.itertuples()
    )


def item_shown(item: Expr) -> Expr:
    """One of xlrisk's own items in the report's language. Any other name is the analyst's."""
    label = marked_label(str(item.value))
    return translated(item, [label] if isinstance(label, Wording) else [])


def tidied(given: pd.DataFrame) -> pd.DataFrame:
    return table_of(items_from(given.rename_axis(ITEM).reset_index(allow_duplicates=True)))


def table_of(items: Iterable[Item]) -> pd.DataFrame:
    return _as_table(
        {
            one.column: (one.kind, one.rate, one.speed if one.kind == ASSET else None)
            for one in items
        }
    )


def can_be_tested(rates: pd.DataFrame | None) -> bool:
    return rates is not None and {*rates[KIND]} == {LIABILITY, ASSET}


def _as_table(rows: dict[str, tuple[str, float, float | None]]) -> pd.DataFrame:
    table = pd.DataFrame.from_dict(rows, "index", columns=[KIND, RATE, SPEED])
    return table.astype({SPEED: float}).rename_axis(ITEM)
