"""The review: several studies brought to one date, and given as one report."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.support.built_books import COMMITTED, assert_up_to_date, text_of
from tests.support.sources_sheet import Sheet, finding, typed
from tests.support.word_reports import all_text, paragraphs
from xlrisk.errors import InputError
from xlrisk_install import study_commands
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies import study_named

pytestmark = pytest.mark.builds

RELEASED = Path(__file__).parent / "released"
JUNE, SEPTEMBER = "2023-06-30", "2023-09-30"
# Against the order of their dependence.
CHAIN = ("cycle", "stability", "srisk")


def made_from_files(name, folder, tables, *linked, **inputs):
    files = {one.stem: [one] for one in linked}
    for key, table in tables.items():
        table.to_csv(path := folder / f"{key}.csv")
        files[key] = [path]
    study = study_named(name)
    data = actions.load(study, Request(files, last=JUNE))
    return build(study, data, inputs).save(folder / f"{name}.xlsm")


@pytest.fixture(scope="module")
def june(tmp_path_factory):
    """A review of three studies, each of which reads the one before."""
    folder = tmp_path_factory.mktemp("june")
    srisk, stability, cycle = (study_named(name).sample().tables for name in reversed(CHAIN))
    banks = {name: table.loc["2021":].iloc[:, :2] for name, table in srisk.items()}
    indicators = stability["indicators"].drop(columns=["MES", "SRISK"])
    first = made_from_files("srisk", folder, banks)
    second = made_from_files("stability", folder, {"indicators": indicators}, first, start=4)
    made_from_files("cycle", folder, {"economy": cycle["economy"].iloc[:, :3]}, second)
    files = [folder / f"{name}.xlsm" for name in CHAIN]
    return actions.import_data(actions.new_from_template("review", folder), files)


@pytest.fixture
def review(june, tmp_path):
    return shutil.copytree(june.parent, tmp_path / "Q3") / june.name


def listed(review, header="Path"):
    return Sheet(review).column("workbooks", header)


def files_read(book):
    return [row.path for row in SavedBook(book).sources().files]


def refreshed(review, day=SEPTEMBER, **options):
    return actions.refresh(typed(review, {"as_of": pd.Timestamp(day)}), **options)


def test_the_committed_copy_is_up_to_date_and_says_how_to_begin(tmp_path):
    assert_up_to_date(empty := actions.new_from_template("review", tmp_path))
    assert "Press Import data" in finding(empty)
    for press in (actions.refresh, actions.write_report):
        with pytest.raises(InputError, match=r"no studies yet. Press Import data"):
            press(empty)


def test_import_data_lists_the_studies_and_takes_their_date(june):
    assert june.name == f"review {JUNE}.xlsm"
    assert listed(june) == [f"{name}.xlsm" for name in CHAIN]
    for name in CHAIN:
        own = finding(june.with_name(f"{name}.xlsm"))
        assert own in text_of(june, "Summary").replace("\N{MINUS SIGN}", "-")


def test_refresh_brings_each_study_to_the_date_after_the_one_that_it_reads(review):
    before = {path: path.read_bytes() for path in review.parent.glob("[cs]*")}
    typed(review, {"report_commentary": "Calm.", "report_institution": "Central Bank"})
    new = refreshed(review)
    cycle, stability, srisk = map(new.with_name, listed(new))
    # The quarter ends on a Saturday.
    assert [one.stem for one in (new, srisk)] == [f"review {SEPTEMBER}", "srisk 2023-09-29"]
    assert srisk.name in files_read(stability)
    assert stability.name in files_read(cycle)
    assert {"srisk.xlsm", "stability.xlsm"}.isdisjoint([*files_read(stability), *files_read(cycle)])
    assert all(path.read_bytes() == content for path, content in before.items())

    summary = text_of(new, "Summary")
    assert "whereas the review" not in summary
    assert "is not the workbook that this review has" not in summary
    assert f"This commentary was written for the report of {JUNE}" in summary
    rows = SavedBook(new).sheets.rows("Summary")
    [[_, now, then, *_]] = [row for row in rows if row[0] == "Stability index (IASF)"]
    reported = (SavedBook(one).sheets.value for one in (stability, new.with_name("stability.xlsm")))
    assert [now, then] == pytest.approx([value("key_system_iasf") for value in reported])

    report = actions.write_report(new).path
    titles = [f"{study_named(name).title} ({SEPTEMBER})" for name in CHAIN[:2]]
    assert paragraphs(report, "Heading 1")[:3] == ["Main findings", *titles]
    assert paragraphs(report, "Heading 1")[4:] == ["Annex"]
    assert {"Central Bank", "Calm."} <= {*paragraphs(report)}


def test_a_study_that_asks_is_named_as_missing_and_stops_no_other(review):
    prices = review.with_name("prices.csv")
    prices.rename(aside := prices.with_suffix(".old"))
    new = refreshed(review)
    title = study_named("srisk").title
    assert finding(new) == f"Missing from this review: {title}."
    assert listed(new)[0] == f"cycle {SEPTEMBER}.xlsm"
    assert listed(new)[2] == "srisk questions.xlsm"
    assert "prices.csv" in listed(new, "Remarks")[-1]

    written = actions.write_report(new)
    assert any("Answer on its Sources sheet" in remark for remark in written.remarks)
    for text in (text_of(new, "Summary"), all_text(written.path)):
        assert "This study is missing, because a question" in text
        assert "This study uses figures from srisk.xlsm, which is not the workbook" in text
        assert f"These figures are as of {JUNE}, whereas the review is as of {SEPTEMBER}" in text

    aside.rename(prices)
    mended = actions.refresh(new)
    assert finding(mended) == "No study is missing from this review."
    assert "whereas the review" not in text_of(mended, "Summary")
    assert f"The last report was as of {JUNE}" in text_of(mended, "Summary")


def test_it_repeats_what_a_refreshed_study_says_of_the_analysts_edits(tmp_path):
    book = made_from_files("stability", tmp_path, study_named("stability").sample().tables)
    top = SavedBook(book).sheets.places["indicators"].top
    review = actions.import_data(actions.new_from_template("review", tmp_path), [book])
    typed(book, {f"Data!B{top + 5}": 9.5})
    assert "Data now follows the files, and differs" in text_of(refreshed(review), "Summary")


def test_a_date_that_was_typed_but_not_refreshed_gives_no_report(review, calc):
    changed = calc.recalculate(review, {"as_of": 45_199}).path
    assert "The date on Inputs has changed" in text_of(changed, "Summary")
    assert "The date on Inputs has changed" not in text_of(calc.recalculate(review).path, "Summary")
    with pytest.raises(InputError, match="Press Refresh, and then Write report"):
        actions.write_report(typed(review, {"as_of": pd.Timestamp(SEPTEMBER)}))


def test_workbooks_of_every_released_format_can_be_taken_and_keep_their_own_dates(tmp_path):
    old = [RELEASED / "format_1" / "stability.xlsm", RELEASED / "format_2" / "importance.xlsm"]
    files = [Path(shutil.copy(one, tmp_path)) for one in old]
    review = actions.import_data(actions.new_from_template("review", tmp_path), files)
    new = refreshed(review, "2026-12-31")
    assert listed(new) == [one.name for one in files]
    assert all("It was not refreshed. Sources lists no files" in x for x in listed(new, "Remarks"))
    report = all_text(actions.write_report(new).path)
    assert "These figures are as of 2024-12-31, whereas the review is as of 2026-12-31" in report
    assert "This study's data have no date" in report
    assert "These results rest on simulated data" in report


def test_import_data_replaces_a_study_and_refuses_what_is_not_one(tmp_path):
    first, second = (
        Path(shutil.copy(COMMITTED / "importance.xlsm", tmp_path / f"{n}.xlsm")) for n in "ab"
    )
    review = actions.import_data(actions.new_from_template("review", tmp_path), [first])
    assert listed(actions.import_data(review, [second])) == ["b.xlsm"]
    (tmp_path / "prices.csv").write_text("Date,A\n")
    for files, cause in (
        ([first, second], "one workbook of each template"),
        ([review], "is a review workbook, and a review takes the workbooks of studies"),
        ([tmp_path / "prices.csv"], "prices.csv is not an Excel macro-enabled workbook"),
        ([COMMITTED / "validation.xlsm"], "not made from an xlrisk template"),
    ):
        with pytest.raises(InputError, match=cause):
            actions.import_data(review, files)

    first.unlink()
    assert "Missing from this review" in finding(actions.rebuild(review))
    with pytest.raises(InputError, match=r"No study in this review has results. a.xlsm"):
        actions.write_report(review)


def test_nothing_outside_the_reviews_folder_is_read_unasked(tmp_path):
    data, studies, home = (tmp_path / name for name in ("data", "studies", "review"))
    for folder in (data, studies, home):
        folder.mkdir()
    tables = study_named("stability").sample().tables
    book = actions.rebuild(made_from_files("stability", data, tables), folder=studies)
    review = typed(
        actions.import_data(actions.new_from_template("review", home), [book]),
        {"as_of": pd.Timestamp(SEPTEMBER)},
    )
    outside = actions.outside_paths(review)
    assert outside == [str(book), str(data / "indicators.csv")]
    for press in (actions.refresh, actions.rebuild, actions.write_report):
        with pytest.raises(InputError, match="Nothing was read"):
            press(review)
    assert listed(actions.refresh(review, allowed=outside)) == [
        str(studies / f"stability {SEPTEMBER}.xlsm")
    ]

    # A review that does not own up to a study's files gets no leave to read them.
    typed(review, {Sheet(review).address("workbooks", str(book), "Also reads"): None})
    unasked = actions.refresh(review, allowed=actions.outside_paths(review))
    assert listed(unasked) == [str(book)]
    assert actions.outside_paths(unasked) == outside


def test_the_command_builds_a_review_and_refreshes_it_to_a_date(review, monkeypatch, capsys):
    monkeypatch.chdir(review.parent)
    words = ["--workbooks", "stability.xlsm", "cycle.xlsm", "--language", "fr", "-o", "revue.xlsm"]
    with pytest.raises(SystemExit) as ended:
        study_commands.run(["review", *words, "--as-of", JUNE])
    assert ended.value.code == 0
    assert "Aucune étude ne manque à cette revue." in capsys.readouterr().out
    assert listed(Path("revue.xlsm")) == [f"{name} {JUNE}.xlsm" for name in ("stability", "cycle")]
    assert "Indice agrégé de stabilité financière" in text_of("revue.xlsm", "Summary")
