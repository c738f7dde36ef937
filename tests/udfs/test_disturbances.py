"""Awkward data, tried on every function and every option word through its worked example.

A disturbance must leave the other firms' figures as they were, or show in a Note or an error. A
function for which that cannot hold says why in its declaration.
"""

import math
import random
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells
from xlrisk.estimation.by_firm import OK
from xlrisk.series.frequency import is_slower_than_daily
from xlrisk_udfs import CellError, call
from xlrisk_udfs.dispatch import UNEXPECTED
from xlrisk_udfs.examples import BANK_NAMES, Sample, examples, sample_table
from xlrisk_udfs.kinds.ranges import ByDayKind, LabelsKind, RangeKind
from xlrisk_udfs.kinds.results import Shape
from xlrisk_udfs.kinds.single import WordKind
from xlrisk_udfs.registry import functions

FAILED = "Failed"
RETURNS = sample_table("returns")[list(BANK_NAMES)]
PRICES = 100 * np.exp(RETURNS.cumsum())
# A month, a quarter, half a year, a year and three years, as daily rows count them.
TRADING_DAYS = {21, 63, 126, 252, 756}
# Two runs of an optimiser on the same data stop this close to each other.
TOLERANCE = 1e-4
# Where the example's other arguments give no figure on these data, or take long to.
MILD_CRISIS = {"decline": 0.05, "horizon": 20, "paths": 2000}
SETTINGS = {
    "ALIGN_PRICES": {"first": None, "last": None},
    "TAIL_DEP_MATRIX": {"show": "lambda"},
    "MES_DCC-kernel": {"threshold": -0.005},
    "SRISK_TABLE-kernel": {"threshold": -0.005},
    "LRMES-simulation": MILD_CRISIS,
    "SRISK_TABLE-simulation": MILD_CRISIS,
    "DELTA_COVAR_HISTORY-dcc": {"states": None},
    "CISS": {"weights": [["Economy", "Markets", "Banks"], [0.2, 0.3, 0.5]]},
    "RANK_CONFIDENCE": {"draws": 100},
    "RANK_CONFIDENCE-others": {"measure": "mes"},
    "FHS_VAR": {"paths": 5000},
}


@dataclass(frozen=True)
class Formula:
    name: str
    arguments: dict
    """By name; a range of series is a frame."""

    @property
    def function(self):
        return functions()[self.name]

    @property
    def kinds(self):
        return {one.name: one.kind for one in self.function.arguments}

    @property
    def ranges(self):
        return [name for name, typed in self.arguments.items() if isinstance(typed, pd.DataFrame)]

    def holding(self, *contents):
        return [name for name in self.ranges if holds(self.name, self.kinds[name]) in contents]

    @property
    def firms(self):
        """The first range, if it has a column a firm."""
        leads = self.holding("returns", "prices")[:1]
        return next((name for name in leads if not self.kinds[name].one), None)

    def having(self, **changes):
        return Formula(self.name, self.arguments | changes)

    def result(self):
        cells = [self.arguments.get(name) for name in self.kinds]
        return call(self.name, *(to_cells(c) if isinstance(c, pd.DataFrame) else c for c in cells))

    @cached_property
    def cells(self):
        """The result's cells by their row's and column's labels."""
        result = self.result()
        rows = result if isinstance(result, list) else [[result]]
        for cell in (cell for row in rows for cell in row if isinstance(cell, CellError)):
            assert not cell.message.startswith(UNEXPECTED), cell.message
        if not isinstance(result, list):
            return {("", ""): result}
        if self.function.shape is Shape.ROW:
            names = self.arguments[self.ranges[0]].columns
            return {(name, ""): cell for name, cell in zip(names, result[0], strict=True)}
        return labelled(result)

    def is_exempt(self, disturbance):
        """A reason that quotes option words exempts those alone."""
        if (reason := self.function.exempt.get(disturbance)) is None:
            return False
        chosen = {self.arguments.get(one.name) or one.default for one in self.options}
        quoted = set(re.findall(r'"(\w+)"', reason))
        return not quoted or bool(quoted & chosen)

    @property
    def options(self):
        return [one for one in self.function.arguments if isinstance(one.kind, WordKind)]


def labelled(table):
    header, *rows = table
    # A list of pairs names each in its first two cells, in either order.
    is_pairs = header[:2] == ["From", "To"]
    return {
        (frozenset(row[:2]) if is_pairs else row[0], column): cell
        for row in rows
        for column, cell in zip(header[1:], row[1:], strict=True)
    }


def holds(name, kind):
    # These take any numbers, and an option says what they are.
    return {"SPILLOVER_INDEX": "returns", "TO_PERIOD": "prices"}.get(
        name, getattr(kind, "holds", "")
    )


def worked_formula(example):
    """The example, on several firms and a long history wherever the function takes them."""
    arguments = {}
    declared = functions()[example.function].arguments
    for argument, typed in zip(declared, example.arguments, strict=False):
        if isinstance(typed, Sample):
            typed = sample_table(typed.table)[list(typed.columns)]
        if isinstance(argument.kind, RangeKind):
            typed = PRICES if holds(example.function, argument.kind) == "prices" else typed
        elif is_per_series(argument.kind) and typed is not None:
            typed = [list(next(iter(arguments.values())).columns), np.ravel(typed).tolist()]
        arguments[argument.name] = typed
    formula = Formula(example.function, arguments)
    if (firms := formula.firms) is None:
        return formula
    table = arguments[firms]
    if table.shape[1] == 1 and set(table.columns) <= set(BANK_NAMES):
        source = next(one.table for one in example.arguments if isinstance(one, Sample))
        taken = {name for other in formula.ranges[1:] for name in arguments[other]}
        names = [name for name in BANK_NAMES if name in sample_table(source) and name not in taken]
        table = sample_table(source)[names]
    amounts = {
        name: by_name(typed, table.columns)
        for name, typed in arguments.items()
        if is_amount(formula.kinds[name]) and typed is not None and name not in formula.ranges
    }
    return formula.having(**{firms: table}, **amounts)


def is_per_series(kind):
    return isinstance(kind, LabelsKind) or getattr(kind, "per_series", False)


def is_amount(kind):
    return isinstance(kind, ByDayKind) and not kind.one


def by_name(amounts, names):
    values = np.ravel(amounts[-1] if isinstance(amounts, list) else amounts)
    return [list(names), np.resize(values, len(names)).tolist()]


def variants():
    first = {example.function: example for example in reversed(examples())}
    for name in functions():
        formula = worked_formula(first[name]).having(**SETTINGS.get(name, {}))
        if not formula.ranges:
            continue
        yield name, formula
        for one in formula.options:
            usual = formula.arguments.get(one.name) or one.default
            # These two change what is shown or what the range must hold, not how it is treated.
            for word in set(one.kind.words) - {usual} if one.name not in ("show", "data") else ():
                label = f"{name}-{word}"
                yield label, formula.having(**{one.name: word}, **SETTINGS.get(label, {}))


VARIANTS = dict(sorted(variants(), key=lambda variant: variant[0]))


def failed_firm(formula, day):
    if formula.firms:
        yield formula, with_failed_firm(formula, day), (1,)


def with_failed_firm(formula, day):
    table = formula.arguments[formula.firms]
    is_prices = formula.firms in formula.holding("prices")
    own = np.random.default_rng(1).normal(0, 0.01, len(table))
    failed = table.mean(axis=1) * np.exp(own) if is_prices else table.mean(axis=1) + own
    failed.iloc[int(day * len(table)) :] = 0 if is_prices else np.nan
    amounts = {
        name: [[*typed[0], FAILED], [*typed[1], typed[1][0]]]
        for name, typed in formula.arguments.items()
        if is_amount(formula.kinds[name]) and isinstance(typed, list)
    }
    return formula.having(**{formula.firms: table.assign(Failed=failed)}, **amounts)


def frozen_price(formula, day):
    """A dead firm's last price repeated, and a new one's first, against the same left blank."""
    for name in formula.holding("returns", "prices"):
        table = formula.arguments[name]
        cut = int(day * len(table))
        for rows, kept in ((slice(cut, None), cut - 1), (slice(len(table) - cut), -cut)):
            blank, frozen = table.copy(), table.copy()
            blank.iloc[rows, 0] = np.nan
            frozen.iloc[rows, 0] = table.iloc[kept, 0] if name in formula.holding("prices") else 0
            yield formula.having(**{name: blank}), formula.having(**{name: frozen}), (1,)


def column_order(formula, _):
    for name in formula.ranges:
        if formula.arguments[name].shape[1] > 1:
            yield formula, formula.having(**{name: formula.arguments[name].iloc[:, ::-1]}), (1,)


def unit(formula, _):
    """Returns in percent, or prices in cents, scale a figure. One amount in thousands must not."""
    if names := formula.holding("returns", "prices"):
        in_percent = formula.having(**{name: formula.arguments[name] * 100 for name in names})
        yield formula, in_percent, (1, 100, 100**2)
    for name, typed in formula.arguments.items():
        if is_amount(formula.kinds[name]) and isinstance(typed, list):
            yield formula, formula.having(**{name: [typed[0], [1000 * x for x in typed[1]]]}), (1,)


def frequency(formula, _):
    """One firm's returns by week among the others' by day, or by year among quarters."""
    names = formula.holding("returns")
    if sum(formula.arguments[name].shape[1] for name in names) > 1:
        table = formula.arguments[names[0]].copy()
        rows = 4 if is_slower_than_daily(table.index) else 5
        ends = np.arange(1, len(table) + 1) % rows == 0
        table.iloc[:, 0] = table.iloc[:, 0].rolling(rows).sum().where(ends)
        yield formula, formula.having(**{names[0]: table}), (1,)


DISTURBANCES = {
    "failed firm": failed_firm,
    "frozen price": frozen_price,
    "column order": column_order,
    "unit": unit,
    "frequency": frequency,
}


def silent_changes(formula, disturbance, day):
    """The figures that the disturbance changes, or conjures up, with no new Note or error."""
    for usual, disturbed, scales in DISTURBANCES[disturbance](formula, day):
        before, after = usual.cells, disturbed.cells
        noted = {
            row if column == "Note" else column
            for (row, column), cell in after.items()
            if "Note" in (row, column) and cell not in (OK, before.get((row, column)))
        }
        for key, new in after.items():
            if not isinstance(new, float) or noted & set(key) or is_its_own(key, disturbance):
                continue
            if not isinstance(old := before.get(key), float):
                if disturbance == "frozen price":
                    yield key, old, new
            elif not any(is_close(new, old * scale, scale) for scale in scales):
                yield key, old, new


def is_close(first, second, scale):
    return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=scale * 1e-9)


def is_its_own(key, disturbance):
    """A log-likelihood shifts with the unit, and a failed firm has figures of its own."""
    return FAILED in str(key) or (disturbance == "unit" and "Log-likelihood" in key)


@pytest.mark.parametrize("label", VARIANTS)
def test_the_others_keep_their_figures_or_a_note_or_an_error_shows(label, some):
    formula = VARIANTS[label]
    assert any(isinstance(cell, float) for cell in formula.cells.values()), formula.result()
    # As shares of the history: both ends of the span that is tried, and a day of the formula's own.
    days = some((0.6, random.Random(label).uniform(0.6, 0.9), 0.9))
    for disturbance in (one for one in DISTURBANCES if not formula.is_exempt(one)):
        for day in days if disturbance in ("failed firm", "frozen price") else days[:1]:
            assert next(silent_changes(formula, disturbance, day), None) is None, (disturbance, day)


@pytest.mark.parametrize(
    ("name", "disturbance"),
    [
        (name, disturbance)
        for name, one in functions().items()
        for disturbance in one.exempt
        if disturbance in DISTURBANCES
    ],
)
def test_an_exemption_is_needed_and_gives_its_reason(name, disturbance):
    assert len(functions()[name].exempt[disturbance].split()) >= 5
    exempt = (one for one in VARIANTS.values() if one.name == name and one.is_exempt(disturbance))
    assert any(any(silent_changes(formula, disturbance, 0.7)) for formula in exempt)


@pytest.mark.parametrize(
    "name", ["CAP_WEIGHTS", "OPENING_WEIGHTS", "SYSTEM_RETURNS", "SRI_ROLLING", "SRISK_SYSTEM"]
)
def test_a_figure_by_day_forgets_a_firm_once_it_has_failed(name):
    changed = {row for (row, _), *_ in silent_changes(VARIANTS[name], "failed firm", 0.6)}
    first_day_without_it = to_cells(RETURNS)[1 + int(0.6 * len(RETURNS))][0]
    assert max(changed) <= first_day_without_it


def test_every_function_of_returns_or_prices_is_tried():
    for name, function in functions().items():
        if any(getattr(one.kind, "holds", "figures") != "figures" for one in function.arguments):
            assert VARIANTS[name].holding("returns", "prices"), name


def defaults_that_count_days(formula):
    if formula.arguments.get("method") == "beta" or formula.name == "SPILLOVER_INDEX":
        return []  # A beta has no period, and a step between dated results hides nothing.
    arguments = formula.function.arguments if formula.holding("returns") else ()
    return [
        one.name for one in arguments if one.default in TRADING_DAYS or "in one day" in one.help
    ]


@pytest.mark.parametrize(("step", "named"), [("W-FRI", "weekly"), ("ME", "monthly")])
@pytest.mark.parametrize(
    "label", [label for label, formula in VARIANTS.items() if defaults_that_count_days(formula)]
)
def test_a_default_that_counts_days_refuses_longer_rows(label, step, named):
    formula = VARIANTS[label]
    dates = pd.date_range("1980-01-01", periods=len(RETURNS), freq=step)
    redated = {name: formula.arguments[name].set_axis(dates) for name in formula.ranges}
    result = formula.having(**redated, **dict.fromkeys(defaults_that_count_days(formula))).result()
    assert_refused(result, "#VALUE!", named, "daily returns")
