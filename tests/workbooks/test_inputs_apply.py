"""Every Input moves a result or says that it does not apply, and no method fails a self-test."""

from contextlib import suppress
from dataclasses import replace

import pytest

from tests.support.small_samples import quick_inputs, small_sample
from xlrisk.errors import XlriskError
from xlrisk_udfs.kinds.single import DateKind, TextKind, Whole, WordKind
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.kit.sheets.checks import failed_identity
from xlrisk_workbooks.kit.study import lay_out
from xlrisk_workbooks.studies import study_named, study_names

pytestmark = pytest.mark.builds


def variants(study):
    """The sample, and the sample without each table or list that the study can do without."""
    sample = small_sample(study)
    yield "whole", study.prepare(sample)
    lacking = {
        f"without {name}": replace(
            sample, tables={key: one for key, one in sample.tables.items() if key != name}
        )
        for name in [*sample.tables][1:]
    }
    lacking["with its first table only"] = replace(
        sample, tables=dict([*sample.tables.items()][:1]), roster=None
    )
    for label, data in lacking.items():
        if data.tables.keys() != sample.tables.keys() or data.roster is not sample.roster:
            with suppress(XlriskError):
                yield label, study.prepare(data)


def other_values(parameter, value, data):
    kind = parameter.kind(data)
    if isinstance(kind, WordKind):
        return [word for word in kind.words if word != value]
    if isinstance(kind, TextKind):
        return ["thousand euros"]
    if isinstance(kind, DateKind):
        return [value + 14 if value else 45_000]
    if isinstance(kind, Whole):
        return [value + 1, value - 1, value * 2, value // 2]
    value = 0.1 if value == "" else value
    return [
        value * 0.9,
        value * 0.5,
        value + 0.02,
        value * 4,
        value / 100,
        getattr(kind, "high", 0),
    ]


def other_methods(study, data):
    for one in study.parameters:
        kind = one.kind(data)
        if isinstance(kind, WordKind) and not one.is_view and len(kind.words) <= 4:
            yield from ({one.name: word} for word in other_values(one, one.value(None, data), data))


def results(book, parameter):
    """A sentence that only quotes the Input is no result, unless the Input is a label."""
    is_label = isinstance(parameter.kind(book.data), TextKind) or parameter.name == "as_of"
    own = book.inputs[parameter.name].value
    pages = [book.summary, *book.parts]
    shown = {(page.name, at): cell for page in pages for at, cell in page.values.items()}
    # Whether a link is drawn, or a bank is in focus, shows in the points of a chart.
    if parameter.is_view:
        shown |= {("Workings", at): cell for at, cell in book.workings.values.items() if at[1] > 1}
    words = {at: cell for at, cell in shown.items() if isinstance(cell, str) and len(cell) < 30}
    figures = {at: cell for at, cell in shown.items() if isinstance(cell, float) and cell != own}
    return shown if is_label else figures | {at: c for at, c in words.items() if c != own}


def idle_inputs(study, data, given):
    book = lay_out(study, data, given)
    for parameter in study.parameters:
        if any(expr(note).value for note in book.input_notes.get(parameter.name, ())):
            continue
        before, value = results(book, parameter), book.inputs[parameter.name].value
        for other in other_values(parameter, value, data):
            with suppress(XlriskError):
                after = results(lay_out(study, data, given | {parameter.name: other}), parameter)
                if any(before[at] != after[at] for at in before.keys() & after.keys()):
                    break
        else:
            yield parameter.name


@pytest.mark.parametrize("name", study_names())
def test_under_every_method_and_without_any_optional_table(name):
    study, idle = study_named(name), {}
    quick = quick_inputs(study)
    (_, whole), *lacking = variants(study)
    for label, data in [("whole", whole), *lacking]:
        idle[label] = [*idle_inputs(study, data, quick)]
    for method in other_methods(study, whole):
        idle[str(method)] = [*idle_inputs(study, whole, quick | method)]
    assert {label: names for label, names in idle.items() if names} == {}


@pytest.mark.parametrize("name", study_names())
def test_the_results_pass_their_own_tests_under_every_method(name):
    study = study_named(name)
    data = study.prepare(small_sample(study))
    for method in [{}, *other_methods(study, data)]:
        checks = lay_out(study, data, quick_inputs(study) | method)._checks
        own = [one for one in checks if expr(one.problem).value == failed_identity(one.label)]
        assert own
        assert [one.label for one in own if not one.passes.value] == [], method
