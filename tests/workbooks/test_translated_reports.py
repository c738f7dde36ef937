"""Every template's report in another language: nothing is left in English, and no figure moves."""

from dataclasses import replace

import pandas as pd
import pytest

from tests.support import pseudo_language
from tests.support.built_books import assert_recalculates, text_of
from tests.support.ooxml_validator import errors_in, needs_validator
from tests.support.pseudo_language import Proofreader, differing_figures, untranslated
from tests.support.small_samples import quick_inputs, small_sample
from tests.support.sources_sheet import typed
from tests.support.word_reports import texts_of
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import SavedBook
from xlrisk_workbooks.kit.study import build, lay_out
from xlrisk_workbooks.language import catalogue
from xlrisk_workbooks.loading.history import Commentary, History
from xlrisk_workbooks.report.study_report import study_report
from xlrisk_workbooks.review.declaration import Settings
from xlrisk_workbooks.review.members import Member
from xlrisk_workbooks.review.review_report import review_report
from xlrisk_workbooks.studies import study_named, study_names
from xlrisk_workbooks.word.document import write_report

pytestmark = pytest.mark.builds


@pytest.fixture(scope="module", autouse=True)
def _pseudo_language(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalogues")
    pseudo_language.write_catalogue(folder)
    (folder / "fr.po").write_bytes((catalogue.FOLDER / "fr.po").read_bytes())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "FOLDER", folder)
        yield


@pytest.fixture(scope="module", params=study_names())
def in_language(request):
    """Lays out a second report, which has a last one and a commentary to speak of."""
    study = study_named(request.param)
    data, given = study.prepare(small_sample(study)), quick_inputs(study) | {"as_of": "2026-12-31"}
    entry = lay_out(study, data, given).recorded.entry
    earlier = replace(entry, day=entry.day - pd.offsets.QuarterEnd(1))
    history = History((earlier,), "Central Bank", Commentary("All is calm.", earlier.day))
    return lambda code: lay_out(study, replace(data, history=history), given | {"language": code})


def english_in(report, *books):
    reader = Proofreader(*books, also=["number", "caption", "pages", "page"])
    return [text for text in texts_of(report) if reader.english_in(text)]


def test_no_text_of_the_sheets_or_the_word_report_escapes_translation(in_language):
    book = in_language(pseudo_language.CODE)
    assert untranslated(book) == []
    assert english_in(study_report(book), book) == []

    members = [Member("a.xlsm", book.template.name, book=book), Member("b.xlsm", "cycle")]
    settings = Settings(pd.Timestamp("2030-03-31"), pseudo_language.CODE, book.data.history)
    assert english_in(review_report(members, settings), book) == []


def test_the_proofreader_finds_a_text_without_the_mark():
    study = study_named("importance")

    def outline(book):
        study.outline(book)
        book.summary.text("Forgotten words")

    book = build(replace(study, outline=outline), study.sample(), {"language": "ru"})
    assert [text for _, text in untranslated(book)] == ["Forgotten words"]
    assert english_in(study_report(book), book) == ["Forgotten words"]


@needs_validator
def test_in_french_it_has_the_same_figures_and_valid_files(in_language, calc, tmp_path):
    french = in_language("fr")
    assert differing_figures(french, in_language("en")) == []
    path = french.save(tmp_path / "book.xlsm")
    assert_recalculates(calc, path, rel=1e-6)
    (report := tmp_path / "report.docx").write_bytes(write_report(study_report(french)))
    assert errors_in(report) == []


def test_the_language_takes_effect_on_rebuild_and_is_carried_on(calc, tmp_path):
    english = actions.new_from_template("importance", tmp_path)
    changed = calc.recalculate(english, {"language": "fr"}).path
    assert "The language on Inputs has changed" in text_of(changed, "Summary")

    french = actions.rebuild(actions.rebuild(typed(english, {"language": "fr"})))
    assert SavedBook(french).outcome()[1].startswith("Contrôles")
    assert "La langue a changé" not in text_of(french, "Summary")
    assert "Langue du rapport" in text_of(french, "Assumptions")
    assert "Language of the report" in text_of(french, "Inputs")

    [back] = calc.press(french, "Rebuild", changes={"language": "en"}).opened
    assert "Simulated from a seed" in text_of(back, "About")
