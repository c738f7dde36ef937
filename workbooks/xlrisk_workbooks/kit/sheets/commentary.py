"""The cells on Summary for the institution's name and the analyst's commentary."""

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.failures import on_any_error
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.formulas.sentences import say, when
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.sheets.saved_names import (
    COMMENTARY_NAME,
    HOUSE_STYLE_NAME,
    INSTITUTION_NAME,
)
from xlrisk_workbooks.language.conventions import day_in_words
from xlrisk_workbooks.loading.history import Commentary, History

HEADING = tr("Commentary")

_LEAST_ROOM = 320
# About what Excel's tallest row can show.
_LONGEST_COMMENTARY, _LONGEST_INSTITUTION, _LONGEST_PATH = 2500, 90, 500


def institution_cells(page: Page, history: History) -> Ref:
    """Writes the cells for its name and for its house style, and gives the first."""
    prompt = "Type your institution's name. The report prints it."
    name = _labelled(page, tr("Institution"), history.institution, _LONGEST_INSTITUTION, prompt)
    prompt = (
        "To give the Word report your institution's styles, header and footer, type the path of a "
        "Word file that has them. A path starts from this workbook's folder."
    )
    style = _labelled(page, tr("House style"), history.house_style, _LONGEST_PATH, prompt)
    page.define(HOUSE_STYLE_NAME, style)
    return page.define(INSTITUTION_NAME, name)


def write_commentary(
    page: Page, written: Commentary, carried: Ref, day: pd.Timestamp | None, *, is_sample: bool
) -> Expr:
    """`carried` is a copy of the text. Gives a warning for when more is typed than can be seen."""
    page.heading(HEADING)
    mark = mark_on(written, day, is_sample=is_sample)
    marked = page.reserve() if mark else None
    cell = _typed(page, page.reserve(), 0, written.text, Look("commentary", styles.TEXT))
    prompt = "Type your commentary for this report. The buttons carry it on to the next workbook."
    _limit(page, cell, _LONGEST_COMMENTARY, prompt)
    page.define(COMMENTARY_NAME, cell)
    room = page.room_for[cell.top] = max(len(written.text), _LEAST_ROOM)
    if mark:
        is_unchanged = on_any_error(xl.EXACT(cell, carried), False)
        shown = page.text(when(is_unchanged, mark), "text", marked)
        page.highlight(shown, {mark[:20]: "warning"})
    return when(
        on_any_error(xl.LEN(cell), 0) > room,
        tr("The commentary may not fit its box. Make that row taller, or press Rebuild."),
    )


def mark_on(written: Commentary, day: pd.Timestamp | None, *, is_sample: bool) -> str:
    if written.text and written.is_on_sample and not is_sample:
        return say(
            "This commentary was written for the simulated sample, and has not been updated."
        ).value
    if written.text and written.day is not None and written.day != day:
        wording = tr(
            "This commentary was written for the report of {day}, and has not been updated."
        )
        return say(wording, day=day_in_words(written.day)).value
    return ""


def _labelled(page: Page, label: str, text: str, characters: int, prompt: str) -> Ref:
    row = page.reserve()
    page.put(row, 0, label, Look("cell"))
    cell = _typed(page, row, 1, text, Look("input", styles.TEXT))
    _limit(page, cell, characters, prompt)
    return cell


def _typed(page: Page, row: int, column: int, text: str, look: Look) -> Ref:
    page.paragraphs.add((row, column))
    return page.put(row, column, text or None, look)


def _limit(page: Page, cell: Ref, characters: int, prompt: str) -> None:
    rule = {"validate": "length", "criteria": "<=", "value": characters, "input_message": prompt}
    refusal = {"error_title": "xlrisk", "error_message": f"Type at most {characters} characters."}
    page.validations.append((cell, rule | refusal))
