"""Chooses which of a saved workbook's Inputs the next workbook keeps."""

from collections.abc import Mapping
from contextlib import suppress

from xlrisk.errors import XlriskError
from xlrisk.notes import Note
from xlrisk.reading import label_of
from xlrisk_udfs.kinds.single import TextKind
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.study import Study
from xlrisk_workbooks.loading import edit_remarks
from xlrisk_workbooks.loading.data import StudyData


def chosen_inputs(study: Study, saved: SavedBook, old: StudyData | None) -> dict[str, object]:
    """The Inputs, less those that were merely fitted to the `old` data, such as a window."""
    inputs = saved.inputs(study)
    fitted = saved.fitted(study) if saved.format > 1 else _fitted_to(study, old, inputs)
    return _unfitted(inputs, fitted)


def lasting_inputs(study: Study, saved: SavedBook, old: StudyData | None) -> dict[str, object]:
    """The Inputs, less those that move on from report to report and were left alone."""
    if not (moving := {one.name for one in study.parameters if one.moves_on}):
        return saved.inputs(study)
    stale = moving - chosen_inputs(study, saved, old).keys()
    return {name: value for name, value in saved.inputs(study).items() if name not in stale}


def without_samples_fit(study: Study, inputs: Mapping[str, object]) -> dict[str, object]:
    """The Inputs, less those that were merely fitted to the sample."""
    return _unfitted(inputs, _fitted_to(study, None, inputs))


def still_offered(
    study: Study, prepared: StudyData, inputs: Mapping[str, object]
) -> tuple[dict[str, object], list[Note]]:
    """The Inputs, less any choice that the new data do not offer, such as a bank that left."""
    kept, remarks = dict(inputs), []
    for one in study.parameters:
        if callable(one.accepts) and kept.get(one.name) is not None:
            try:
                one.value(kept[one.name], prepared)
            except XlriskError:
                was = label_of(kept.pop(one.name))
                # The sample's invented names are expected to go.
                if prepared.simulated or was not in one.accepts(study.sample()):
                    remarks.append(edit_remarks.CHOICE_GONE.about(label=one.label, was=was))
    return kept, remarks


def lost_inputs(study: Study, saved: SavedBook) -> list[Note]:
    """A remark on the Inputs that were cleared or deleted. A label may well be blank."""
    sheets = saved.sheets
    lost = [
        one.label
        for one in study.parameters
        if one.name in sheets.deleted
        or (
            one.name in sheets.places
            and sheets.value(one.name) is None
            and not (saved.is_asking or isinstance(one.accepts, TextKind) or one.default == "")
        )
    ]
    return [edit_remarks.INPUTS_LOST.about(names=lost)] if lost else []


def _unfitted(inputs: Mapping[str, object], fitted: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in inputs.items() if value != fitted.get(name)}


def _fitted_to(
    study: Study, old: StudyData | None, inputs: Mapping[str, object]
) -> dict[str, object]:
    """The Inputs that are what the `old` data, or else the sample, would have been given."""
    fitted = {}
    if parameters := [one for one in study.parameters if one.is_fitted]:
        # Data or Inputs that are past using have no default to be compared with.
        with suppress(XlriskError, KeyError):
            old = study.prepare(old or study.sample())
            for one in parameters:
                if one.value(inputs.get(one.name), old) == one.value(None, old):
                    fitted[one.name] = inputs.get(one.name)
    return fitted
