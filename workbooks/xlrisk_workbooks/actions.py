"""What the buttons and the ribbon do, whichever host they are pressed in.

Each writes a new file, named by its as-of date, and returns its path for the host to open. When
files are in doubt or refused, that file is a workbook that asks on Sources.

`book` may be a host's copy of the open workbook. `home` is then the open one's folder, as the host
gives it. Paths outside it are read only if they are `allowed`: see `outside_paths`.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from xlrisk.errors import XlriskError
from xlrisk.safeguards.new_files import free_path, write_new
from xlrisk_workbooks import progress
from xlrisk_workbooks.kit import Loader, Request, Study, StudyData
from xlrisk_workbooks.kit.questions_book import save_questions
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.rereading.saved_history import house_style_of
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.language.catalogue import language_named
from xlrisk_workbooks.loading import paths, previous_workbook
from xlrisk_workbooks.loading.sources import Sources
from xlrisk_workbooks.output_names import Destination
from xlrisk_workbooks.prices_book import PRICES_BOOK, save_prices
from xlrisk_workbooks.renewal import Renewal, loaded, unread
from xlrisk_workbooks.report.remarks import remarks_for_analyst
from xlrisk_workbooks.report.study_report import study_report
from xlrisk_workbooks.review.declaration import REVIEW
from xlrisk_workbooks.review.saved_review import SavedReview, new_review
from xlrisk_workbooks.studies import study_named


@dataclass(frozen=True)
class WrittenReport:
    path: Path
    remarks: Sequence[str]
    """What the analyst should know of it, such as a study that is missing."""


def new_from_template(study: str, folder: Path) -> Path:
    """A study's workbook on its simulated sample, or a review that lists no workbooks yet."""
    if study == REVIEW.name:
        return new_review([], Destination(folder, study))
    chosen = study_named(study)
    return build(chosen, chosen.sample()).save(folder / f"{study}.xlsm")


def import_data(
    book: Path,
    files: Sequence[Path],
    *,
    folder: Path | None = None,
    name: str | None = None,
    home: Path | str | None = None,
    allowed: Collection[str] = (),
) -> Path:
    """The same study and Inputs as in the saved `book`, on the data in `files`."""
    opened = _opened(book, name, home, folder)
    if isinstance(opened, SavedReview):
        return opened.import_data(files, allowed)
    return opened.import_data(files, allowed).path


def refresh(
    book: Path,
    *,
    folder: Path | None = None,
    name: str | None = None,
    home: Path | str | None = None,
    allowed: Collection[str] = (),
    last: str | None = None,
    output: Path | None = None,
) -> Path:
    """The saved `book` again, on the files and choices that its Sources sheet lists.

    `last` takes the place of the last date on Sources, and `output` of the usual name.
    """
    opened = _opened(book, name, home, folder, output)
    if isinstance(opened, SavedReview):
        return opened.refresh(allowed, last)
    return opened.refresh(allowed, last).path


def outside_paths(
    book: Path,
    files: Sequence[Path] = (),
    *,
    name: str | None = None,
    home: Path | str | None = None,
) -> list[str]:
    """What Refresh, or Import data of these `files`, needs leave to read. None of it is touched."""
    return _opened(book, name, home).outside_paths(files)


def outside_paths_to_reread(
    book: Path, *, with_style: bool, name: str | None = None, home: Path | str | None = None
) -> list[str]:
    """The same for Rebuild, and `with_style` for Write report."""
    opened = _opened(book, name, home)
    studies = opened.outside_workbooks() if isinstance(opened, SavedReview) else []
    return [*studies, *(_outside_style(opened.saved) if with_style else [])]


def rebuild(
    book: Path,
    *,
    folder: Path | None = None,
    name: str | None = None,
    home: Path | str | None = None,
    output: Path | None = None,
    allowed: Collection[str] = (),
) -> Path:
    """The saved `book` again, sized to what its data sheets now hold.

    `output` takes the place of the usual name.
    """
    opened = _opened(book, name, home, folder, output)
    return opened.rebuild(allowed) if isinstance(opened, SavedReview) else opened.rebuild().path


def write_report(
    book: Path,
    *,
    folder: Path | None = None,
    name: str | None = None,
    home: Path | str | None = None,
    allowed: Collection[str] = (),
    language: str | None = None,
    style: Path | None = None,
    output: Path | None = None,
) -> WrittenReport:
    """The Word report of the saved `book`, calculated afresh from its Inputs and data.

    `language` and `style` take the place of those in the workbook, and `output` of the usual name.
    """
    # The other buttons have no need of python-docx.
    from xlrisk_workbooks.word import document
    from xlrisk_workbooks.word.house_style import read_house_style

    if language is not None:
        language_named(language)
    opened = _opened(book, name, home, folder)
    style = style or _own_style(opened.saved, allowed)
    house_style = None if style is None else read_house_style(style)
    if isinstance(opened, SavedReview):
        report, day, remarks = opened.report(allowed, language)
    else:
        fresh = opened.as_it_stands(language)
        report, day = study_report(fresh), fresh.as_of
        remarks = remarks_for_analyst(fresh, opened.saved)
    progress.report("writing the Word report")
    path = output or opened.destination.for_report(day).with_suffix(".docx")
    return WrittenReport(write_new(path, document.write_report(report, house_style)), remarks)


def pdf_path(folder: Path, name: str) -> Path:
    return free_path(folder / f"{name}.pdf")


def prices_workbook(files: Sequence[Path], folder: Path) -> Path:
    """The prices in `files` as one clean table, with a sheet that says how they were read."""
    plan, _ = previous_workbook.with_files(Sources(), files, PRICES_BOOK.files)
    loader = Loader(PRICES_BOOK.options, plan)
    try:
        data = loaded(PRICES_BOOK, loader)
    except XlriskError as refusal:
        questions = loader.reader.questions_with(refusal)
        path = Destination(folder, "prices").for_questions()
        return save_questions(PRICES_BOOK, questions, unread(loader), {}, path)
    return save_prices(data, folder / "prices.xlsx")


def load(study: Study, request: Request | Sources) -> StudyData:
    """A study's data from the user's files, with the reader's notes."""
    if isinstance(request, Sources):
        return loaded(study, Loader(study.options, request))
    data = loaded(study, Loader(study.options, request.as_sources(study.options), request.previous))
    request.require_renamed(data.origin)
    return data


def _opened(
    book: Path,
    name: str | None,
    home: Path | str | None,
    folder: Path | None = None,
    output: Path | None = None,
) -> Renewal | SavedReview:
    progress.report("reading the workbook")
    saved = SavedBook(book, name, book.absolute().parent if home is None else home)
    kind = SavedReview if saved.study_name == REVIEW.name else Renewal
    return kind(saved, saved.successor(name, folder, output))


def _outside_style(saved: SavedBook) -> list[str]:
    typed = house_style_of(saved)
    return paths.outside(typed, saved.home) if typed else []


def _own_style(saved: SavedBook, allowed: Collection[str]) -> Path | None:
    if not (typed := house_style_of(saved)):
        return None
    paths.require_allowed(_outside_style(saved), allowed)
    return paths.one_file_at(typed, saved.home, "The house style on Summary")
