"""A note on the data is shown in the report's language, also after it was saved and read back."""

import json
from dataclasses import replace

import pandas as pd
import pytest

from tests.support.built_books import text_of
from tests.support.pseudo_language import CODE, write_catalogue
from tests.support.sources_sheet import typed
from xlrisk.notation.wording import Wording, tr
from xlrisk.notes import Severity, in_quotes, warning
from xlrisk.reading import read_prices
from xlrisk.roles.levels import doubt_on_growth
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook
from xlrisk_workbooks.kit.sheets.saved_notes import note_from, record_of
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.language import catalogue
from xlrisk_workbooks.language.catalogue import language_named, speaking
from xlrisk_workbooks.language.notes import is_translatable, worded
from xlrisk_workbooks.loading import cautions
from xlrisk_workbooks.loading.cautions import LEFT_OUT
from xlrisk_workbooks.loading.declaration import FileOption, RoleOption, of_kind
from xlrisk_workbooks.loading.failed_banks import FAILED, noting_exits
from xlrisk_workbooks.loading.labels import marked_content, marked_label
from xlrisk_workbooks.loading.role_doubts import failing
from xlrisk_workbooks.loading.sources import Sources
from xlrisk_workbooks.studies import study_named, study_names

EULER = study_named("euler")
NO_COUNT = LEFT_OUT.about("W", reason=tr("has no share count"))
(NESTED,) = failing([doubt_on_growth(pd.Series([60.25, 12_345.6], name="X"))])


@pytest.fixture(scope="module", autouse=True)
def pseudo_language(tmp_path_factory):
    write_catalogue(folder := tmp_path_factory.mktemp("catalogues"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "FOLDER", folder)
        yield


def translated(note):
    with speaking(language_named(CODE)):
        return worded(note)


def has_english(text):
    return any("a" <= letter <= "z" for letter in text)


def read_back(note, sentence=None, **edits):
    record = json.dumps(json.loads(record_of(note)) | edits)
    return note_from(sentence or str(note), record, Sources())


def test_every_declared_caution_is_marked():
    for name in study_names():
        study_named(name)
    declared = cautions._WORDINGS
    assert [code for code, wording in declared.items() if not isinstance(wording, Wording)] == []


@pytest.mark.parametrize("name", study_names())
def test_the_labels_of_files_and_roles_are_marked(name):
    options = study_named(name).options
    files = of_kind(FileOption, options)
    labels = [one.label for one in (*files, *of_kind(RoleOption, options))]
    marked = [marked_label(label) for label in (*labels, *(one.role for one in files if one.role))]
    marked += [marked_content(one.label) for one in files if one.holds != "dated figures"]
    assert [text for text in marked if not isinstance(text, Wording)] == []


def test_a_phrase_within_a_note_is_translated_with_its_figures():
    assert str(NESTED) == "The figures of X (60.25 to 12,346) look like a level."
    assert "(60,25 то 12\N{NO-BREAK SPACE}346)" in translated(NESTED)


def test_a_note_stays_in_english_whole_if_a_note_within_it_has_no_mark():
    (note,) = failing([warning("odd", "{subject} is odd.", "X")])
    assert translated(note) == translated(read_back(note)) == "X is odd."


def test_a_name_that_only_looks_like_a_date_stays_as_it_is():
    assert translated(NO_COUNT.about("1234-56-78", reason="")).startswith("1234-56-78")


def test_the_readers_notes_are_translated_whole(tmp_path):
    prices = EULER.sample().tables["prices"].iloc[:60, :2].set_axis(["A", "B"], axis=1)
    prices.iloc[10, 0], prices.iloc[-1, 1] = None, 0
    prices.to_csv(tmp_path / "P.CSV", sep=";", decimal=",", date_format="%d/%m/%Y")
    notes = read_prices(tmp_path / "P.CSV").records
    assert {note.code for note in notes} == {"how-read", "carried", "history-ends"}
    for note in notes:
        assert not has_english(translated(note).replace("utf-8", ""))
        assert translated(read_back(note)) == translated(note)


@pytest.mark.parametrize("note", [NO_COUNT, NESTED, replace(NO_COUNT, source='F, sheet "S"')])
def test_a_saved_note_keeps_its_marks(note):
    saved = read_back(read_back(note))
    assert (str(saved), record_of(saved)) == (str(note), record_of(note))
    assert translated(saved) == translated(note)
    assert not has_english(translated(saved))


def test_a_reworded_sentence_stands_as_it_was_typed():
    saved = read_back(NO_COUNT, "W has {merged}.")
    assert translated(saved) == "W has {merged}."
    assert (saved.code, saved.severity) == (LEFT_OUT.code, Severity.CAUTION)


def test_a_record_without_marks_is_read_and_stays_in_english():
    record = {"code": "left-out", "severity": "caution", "subject": "W", "source": ""}
    saved = note_from(str(NO_COUNT), json.dumps(record | {"values": {"reason": "r"}}), Sources())
    assert (translated(saved), saved.values) == (str(NO_COUNT), {"reason": "r"})


@pytest.mark.parametrize(
    "wording", ["{subject.__class__}", "{reason[0]}", "{subject:>9999999999}", "{", 5, None]
)
def test_a_wording_that_is_not_ours_is_never_filled_in(wording):
    inner = {"reason": {"wording": wording, "values": {"reason": "r"}}}
    for edits in ({"wording": wording}, {"values": inner}):
        saved = read_back(NO_COUNT, **edits)
        assert not is_translatable(saved)
        assert translated(saved) == str(NO_COUNT)
        assert isinstance(saved.values["reason"], str)


def test_a_text_that_is_not_ours_never_gets_a_mark():
    saved = read_back(NO_COUNT.about("W", reason=tr("Oak Bank".upper())))
    assert type(saved.values["reason"]) is str
    assert translated(saved) == "W OAK BANK, and is left out."


def test_notes_within_notes_are_restored_only_so_deep():
    note = in_quotes("A")
    for _ in range(20):
        note = note.about(text=note)
    assert not is_translatable(read_back(note))
    assert str(note_from("Mine.", "[" * 30_000, Sources())) == "Mine."


@pytest.mark.parametrize("value", [None, 10**400, 1e308, "2024-13-45", [[1]], {"a": 1}, []])
def test_edited_values_stop_no_build(value):
    data = EULER.sample()
    note = FAILED.about(data.tables["prices"].columns[0], day="2024-01-02", on="2024-01-03")
    saved = read_back(note, values=dict.fromkeys(("day", "on", "subject"), value))
    assert translated(saved) == str(note)
    assert noting_exits(replace(data, notes=(saved,))).notes == ()


def test_the_notes_follow_the_language_through_rebuild(tmp_path):
    prices = EULER.sample().tables["prices"].iloc[:120, :4].set_axis([*"NSEW"], axis=1) * 2
    prices.to_csv(tmp_path / "P.CSV")
    (tmp_path / "S.CSV").write_text("Bank,Shares\nN,5\nS,3\nE,2\n")
    files = {"prices": [tmp_path / "P.CSV"], "shares": [tmp_path / "S.CSV"]}
    data = actions.load(EULER, Request(files))
    english = build(EULER, data).save(tmp_path / "a.xlsm")

    other = actions.rebuild(typed(english, {"language": CODE}))
    assert translated(NO_COUNT) in text_of(other, "Summary")
    assert all(translated(note) in text_of(other, "About") for note in data.notes)
    assert all(map(is_translatable, data.notes))

    assert SavedBook(other).data(EULER).sources[: len(data.notes)] == data.sources

    # `typed` also turns About's formulas into their values.
    again = actions.rebuild(typed(other, {"language": "en"}))
    assert str(NO_COUNT) in text_of(again, "Summary")
    assert all(sentence in text_of(again, "About") for sentence in data.sources)
