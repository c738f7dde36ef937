"""Templates as they were released. The files hold simulated data, and are never regenerated."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.support.built_books import assert_same_values, stored_values
from tests.support.sources_sheet import Sheet
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.sheets.saved_names import FORMAT_VERSION
from xlrisk_workbooks.studies import study_named

RELEASED = Path(__file__).parent / "released"
BOOKS = sorted(RELEASED.glob("*/*.xlsm"))
INPUTS_SINCE_FORMAT_1 = {
    ("monitor", "currency"),
    ("monitor", "fall"),
    ("srisk", "currency"),
    ("euler", "weighting"),
}


@pytest.mark.parametrize("book", BOOKS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_rebuild_finds_the_data_and_inputs_of_a_released_workbook(book):
    saved = SavedBook(book)
    assert book.parent.name == f"format_{saved.format}"
    study, is_format_1 = study_named(saved.study_name), saved.format == 1
    shipped = (*study.former_samples, study.sample)[0 if is_format_1 else -1]
    data, sample = saved.data(study), study.prepare(shipped())
    assert data.simulated
    assert data.tables.keys() == sample.tables.keys()
    for key, table in data.tables.items():
        pd.testing.assert_frame_equal(
            table, sample.tables[key], check_index_type=False, check_names=False, check_freq=False
        )
    inputs = saved.inputs(study)
    for parameter in study.parameters:
        is_newer = is_format_1 and (book.stem, parameter.name) in INPUTS_SINCE_FORMAT_1
        assert (inputs[parameter.name] is None) == is_newer
        assert parameter.value(inputs[parameter.name], sample) == parameter.value(None, sample)


def test_a_released_monitor_recalculates_to_its_own_measures(calc):
    book = RELEASED / "format_1" / "monitor.xlsm"
    recalculated = calc.recalculate(book)
    assert recalculated.failures == recalculated.gaps == []
    # The estimates must stand, whatever has since been corrected in their intervals.
    others = stored_values(book).keys() - {"Measures", "Network", "Stress"}
    assert_same_values(book, recalculated.path, but=others, rel=1e-3)


def test_the_four_buttons_of_format_1_work_and_rebuild_migrates_it(calc, tmp_path):
    book = Path(shutil.copy(RELEASED / "format_1" / "stability.xlsm", tmp_path))
    assert calc.press(book, "Recalculate").messages == []
    assert calc.press(book, "Export PDF").messages == [f"Saved {book.with_suffix('.pdf')}"]

    study = study_named("stability")
    [rebuilt] = calc.press(book, "Rebuild", changes={"smoothing": 0.8}).opened
    assert (SavedBook(book).format, SavedBook(rebuilt).format) == (1, 2)
    assert SavedBook(rebuilt).inputs(study) == SavedBook(book).inputs(study) | {"smoothing": 0.8}

    (study.sample().tables["indicators"] * 2).to_csv(mine := tmp_path / "mine.csv")
    [imported] = calc.press(book, "Import data…", files=[mine]).opened
    assert Sheet(imported).column("receipts", "File") == ["mine.csv"]
    assert "Summary" in stored_values(imported)


def test_every_format_has_its_released_workbooks():
    first_six = {"default", "euler", "monitor", "network", "srisk", "stability"}
    for number in range(1, FORMAT_VERSION + 1):
        assert {book.stem for book in BOOKS if book.parent.name == f"format_{number}"} >= first_six
