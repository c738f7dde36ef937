"""Writes the workbook that has questions in place of results, when files are in doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from xlrisk.errors import XlriskError
from xlrisk.notes import Severity
from xlrisk_workbooks.kit.sheets.about import about_page
from xlrisk_workbooks.kit.sheets.data import data_pages
from xlrisk_workbooks.kit.sheets.history import HistorySheet, hide
from xlrisk_workbooks.kit.sheets.inputs import roster_table, waiting_inputs_page
from xlrisk_workbooks.kit.sheets.saved_names import (
    COMMENTARY_NAME,
    HOUSE_STYLE_NAME,
    INSTITUTION_NAME,
    ROSTER_NAME,
)
from xlrisk_workbooks.kit.sheets.sources import asking_page
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.kit.writing import saving
from xlrisk_workbooks.loading.data import StudyData

_KEPT = "From the earlier workbook. Refresh uses it if Sources lists no file for it."


def save_questions(
    template: Template,
    refusals: Sequence[XlriskError],
    kept: StudyData,
    given: Mapping[str, object],
    path: Path,
) -> Path:
    """It carries the Inputs, History and what is `kept` of the data on to the next Refresh."""
    listed = kept.origin.beside(path.absolute().parent)
    sources = asking_page(template, listed, refusals, given, kept.notes)
    pages = [sources]
    if parameters := [one for one in template.parameters if one.name not in sources.names]:
        pages.append(inputs := waiting_inputs_page(parameters, given))
        is_asked = ROSTER_NAME in sources.names
        if template.roster and kept.roster is not None and not is_asked:
            roster_table(inputs, template.roster, kept.roster)
    pages += data_pages(template, kept, _KEPT)[0]
    if template.key_figures is not None:
        history = HistorySheet(kept.history, None, {})
        hide(history.page, INSTITUTION_NAME, kept.history.institution)
        hide(history.page, HOUSE_STYLE_NAME, kept.history.house_style)
        hide(history.page, COMMENTARY_NAME, kept.history.commentary.text)
        pages.append(history.page)
    cautions = tuple(note for note in kept.notes if note.severity is Severity.CAUTION)
    pages.append(about_page(template, replace(kept, notes=cautions), is_read=False))
    return saving.save(pages, path, template.title)
