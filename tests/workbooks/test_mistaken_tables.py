"""Every slip, tried in a file of each template's tables of banks or quarters.

It must give the clean result, a question, a caution, a failed check or an error. Where it cannot,
the table's declaration says why.
"""

import math
from dataclasses import replace
from functools import cache

import pytest

from tests.support.built_books import cautions
from tests.support.slips import SLIPS, is_of_quarters
from xlrisk.errors import XlriskError
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request
from xlrisk_workbooks.kit.study import lay_out
from xlrisk_workbooks.studies import study_named, study_names

pytestmark = pytest.mark.builds


@cache
def sample(name):
    return replace(study_named(name).sample(), simulated=False)


TABLES = {
    f"{name}-{sheet.name}": (name, sheet)
    for name in study_names()
    for sheet in study_named(name).sheets
    if sheet.columns and (table := sample(name).tables.get(sheet.name)) is not None
    if not sheet.is_dated or is_of_quarters(table)
}


class Outcome:
    """Of reading one table from a file, while the others stay as they were."""

    def __init__(self, name, sheet, table, folder):
        self.study = study_named(name)
        table.rename_axis("Date" if sheet.is_dated else "Bank").to_csv(path := folder / "table.csv")
        request = Request({sheet.name: [path]}, previous=sample(name))
        self.data = self.study.prepare(actions.load(self.study, request))

    def has_tables_of(self, other):
        return all(table.equals(other.data.tables[key]) for key, table in self.data.tables.items())

    def results(self, folder):
        """The figures on Summary, and the state of the checks."""
        book = lay_out(self.study, self.data, {})
        book.save(folder / "book.xlsm", overwrite=True)
        cells = (cell for table in book.summary.tables for cell in table.all.cells.flat)
        return [cell for cell in cells if isinstance(cell, float)], book.state_of_checks


@pytest.fixture(scope="module", params=TABLES)
def clean(request, tmp_path_factory):
    name, sheet = TABLES[request.param]
    folder = tmp_path_factory.mktemp(request.param)
    outcome = Outcome(name, sheet, sample(name).tables[sheet.name], folder)
    figures, checks = outcome.results(folder)
    assert figures
    assert checks.startswith("Checks: all")
    return name, sheet, outcome, figures


def silent_changes(clean, slip, folder):
    name, sheet, usual, usual_figures = clean
    for what, table in SLIPS[slip](sample(name).tables[sheet.name]):
        try:
            outcome = Outcome(name, sheet, table, folder)
            if set(cautions(outcome.data)) - set(cautions(usual.data)) or outcome.has_tables_of(
                usual
            ):
                continue
            figures, checks = outcome.results(folder)
        except XlriskError:
            continue
        is_same = len(figures) == len(usual_figures) and all(
            math.isclose(a, b, rel_tol=1e-4, abs_tol=1e-9)
            for a, b in zip(figures, usual_figures, strict=True)
        )
        if checks.startswith("Checks: all") and not is_same:
            yield what


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_gives_the_clean_result_or_is_pointed_out(clean, slip, tmp_path):
    silent, reason = next(silent_changes(clean, slip, tmp_path), None), clean[1].exempt.get(slip)
    # An exemption that is not needed fails too.
    assert bool(silent) == bool(reason), silent
    assert reason is None or len(reason.split()) >= 5


def test_every_template_of_banks_or_quarters_is_tried():
    tried = {name for name, _ in TABLES.values()}
    assert tried >= {"cycle", "default", "importance", "interbank", "monitor", "srisk", "stability"}
