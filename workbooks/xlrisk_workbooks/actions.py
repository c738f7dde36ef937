"""What the buttons and the ribbon do, whichever host they are pressed in.

Each writes a new file, named by its as-of date, and returns its path for the host to open. When
files are in doubt or refused, that file is a workbook that asks on Sources.

`book` may be a host's copy of the open workbook. `home` is then the open one's folder, as the host
gives it. Paths outside it are read only if they are `allowed`: see `outside_paths`.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from xlrisk.errors import InputError, XlriskError
from xlrisk.notation.phrases import listed
from xlrisk.notes import info
from xlrisk.prices.calendar import day_limits
from xlrisk.safeguards.new_files import free_path
from xlrisk_workbooks import progress
from xlrisk_workbooks.kit import Loader, Request, Study, StudyData
from xlrisk_workbooks.kit.questions_book import save_questions
from xlrisk_workbooks.kit.rereading.carried_inputs import (
    chosen_inputs,
    lasting_inputs,
    still_offered,
    without_samples_fit,
)
from xlrisk_workbooks.kit.rereading.earlier_work import EarlierWork
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.study import build, lay_out
from xlrisk_workbooks.loading import find_files, previous_workbook
from xlrisk_workbooks.loading.cautions import without_lapsed
from xlrisk_workbooks.loading.sources import LAST, FileRow, Sources
from xlrisk_workbooks.output_names import Destination
from xlrisk_workbooks.prices_book import PRICES_BOOK, save_prices
from xlrisk_workbooks.studies import study_named

_REBUILT = info(
    "rebuilt", "Rebuilt from the data sheets of an earlier workbook, with any changes made there."
)
_EDITED = "Rebuilt since, with any changes made on the data sheets."


def new_from_template(study: str, folder: Path) -> Path:
    """A study's workbook on its simulated sample."""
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
    earlier, destination = _earlier_work(book, name, home, folder)
    saved, study = earlier.saved, earlier.study
    plan, kept = previous_workbook.with_files(saved.sources(), files, study.files)
    # A workbook that asks has not read its other files yet.
    _require_allowed(kept if saved.is_asking else [], plan, allowed)
    loader = Loader(study.options, plan, earlier.own_data, () if saved.is_asking else kept)
    return _read(earlier, loader, chosen_inputs(study, saved, earlier.data), destination)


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
    earlier, destination = _earlier_work(book, name, home, folder, output)
    saved, study = earlier.saved, earlier.study
    if not (plan := saved.sources()).files:
        raise InputError(
            "Sources lists no files. Type their paths there, or press Import data to choose them."
        )
    if last is not None:
        if not any(sheet.is_dated for sheet in study.sheets):
            raise InputError(f"The data of {study.name} have no dates, so leave out the last date.")
        _, day = day_limits(None, last)
        plan = replace(plan, settings={**plan.settings, LAST: f"{day:%Y-%m-%d}"})
    _require_allowed(plan.files, plan, allowed)
    inputs = (chosen_inputs if saved.was_simulated else lasting_inputs)(study, saved, earlier.data)
    loader = Loader(study.options, plan, earlier.own_data)
    return _read(earlier, loader, inputs, destination, is_refresh=True)


def outside_paths(
    book: Path,
    files: Sequence[Path] = (),
    *,
    name: str | None = None,
    home: Path | str | None = None,
) -> list[str]:
    """What Refresh, or Import data of these `files`, needs leave to read. None of it is touched."""
    saved, study = _opened(book, name, home)
    plan = saved.sources()
    if files and not saved.is_asking:
        return []
    rows = previous_workbook.with_files(plan, files, study.files)[1] if files else plan.files
    return find_files.outside_paths(rows, plan.home)


def rebuild(
    book: Path,
    *,
    folder: Path | None = None,
    name: str | None = None,
    home: Path | str | None = None,
    output: Path | None = None,
) -> Path:
    """The saved `book` again, sized to what its data sheets now hold.

    `output` takes the place of the usual name.
    """
    earlier, destination = _earlier_work(book, name, home, folder, output)
    saved, study = earlier.saved, earlier.study
    if saved.is_asking or study is PRICES_BOOK:
        raise InputError("This workbook has no results to rebuild. Press Refresh on Sources.")
    data = without_lapsed(saved.data(study)).noting([_REBUILT])
    inputs = lasting_inputs(study, saved, earlier.data)
    if saved.was_simulated and not data.simulated:
        inputs = without_samples_fit(study, inputs)
    receipts = tuple(replace(one, remarks=_EDITED) for one in data.origin.receipts)
    data = study.prepare(replace(data, origin=replace(data.origin, receipts=receipts)))
    return _write(earlier, earlier.rebuilt(data), inputs, destination)


def pdf_path(folder: Path, name: str) -> Path:
    return free_path(folder / f"{name}.pdf")


def prices_workbook(files: Sequence[Path], folder: Path) -> Path:
    """The prices in `files` as one clean table, with a sheet that says how they were read."""
    plan, _ = previous_workbook.with_files(Sources(), files, PRICES_BOOK.files)
    loader = Loader(PRICES_BOOK.options, plan)
    try:
        data = _loaded(PRICES_BOOK, loader)
    except XlriskError as refusal:
        questions = loader.reader.questions_with(refusal)
        path = Destination(folder, "prices").for_questions()
        return save_questions(PRICES_BOOK, questions, _unread(loader), {}, path)
    return save_prices(data, folder / "prices.xlsx")


def load(study: Study, request: Request | Sources) -> StudyData:
    """A study's data from the user's files, with the reader's notes."""
    if isinstance(request, Sources):
        return _loaded(study, Loader(study.options, request))
    data = _loaded(
        study, Loader(study.options, request.as_sources(study.options), request.previous)
    )
    request.require_renamed(data.origin)
    return data


def _loaded(study: Study, loader: Loader) -> StudyData:
    progress.report("reading the files")
    return loader.run(study.load)


def _opened(book: Path, name: str | None, home: Path | str | None) -> tuple[SavedBook, Study]:
    progress.report("reading the workbook")
    saved = SavedBook(book, name, book.absolute().parent if home is None else home)
    is_prices = saved.study_name == PRICES_BOOK.name
    return saved, PRICES_BOOK if is_prices else study_named(saved.study_name)


def _earlier_work(
    book: Path,
    name: str | None,
    home: Path | str | None,
    folder: Path | None,
    output: Path | None = None,
) -> tuple[EarlierWork, Destination]:
    saved, study = _opened(book, name, home)
    folder = output.parent if output else folder or book.parent
    called = f"{name}.xlsm" if name else book.name
    if saved.home is not None and saved.home != folder.absolute():
        called = str(saved.home / called)
    earlier = EarlierWork(saved, study, called)
    return earlier, Destination(folder, name or book.stem, earlier.history.day, output)


def _require_allowed(rows: Sequence[FileRow], plan: Sources, allowed: Collection[str]) -> None:
    if unasked := [
        path for path in find_files.outside_paths(rows, plan.home) if path not in allowed
    ]:
        raise InputError(
            f"Nothing was read, as these lie outside the workbook's folder: {listed(unasked)}."
        )


def _read(
    earlier: EarlierWork,
    loader: Loader,
    inputs: Mapping[str, object],
    destination: Destination,
    *,
    is_refresh: bool = False,
) -> Path:
    study, replaced = earlier.study, loader.tables_from_files()
    try:
        data = study.prepare(_loaded(study, loader))
        # A file of prices may hold the market or the economy too.
        replaced |= {one.name for one in study.sheets if one.is_dated} & data.tables.keys()
        earlier.require_readable(replaced | loader.dropped)
        if is_refresh and loader.previous is not None:
            data = data.noting(previous_workbook.notes_on_changes(loader.previous, data))
        data = earlier.reread(data, loader.kept, replaced, compares=is_refresh)
        return _write(earlier, data, inputs, destination)
    except XlriskError as refusal:
        # Questions must not take the place of a table that only this workbook has.
        earlier.require_readable(replaced | loader.dropped)
        questions = loader.reader.questions_with(refusal)
        kept = earlier.unread(_unread(loader), replaced)
        return save_questions(study, questions, kept, inputs, destination.for_questions())


def _unread(loader: Loader) -> StudyData:
    """What a workbook of questions keeps: the earlier data, and Sources as far as it was read."""
    return replace(loader.previous or StudyData({}), origin=loader.recorder.sources(is_whole=False))


def _write(
    earlier: EarlierWork,
    prepared: StudyData,
    inputs: Mapping[str, object],
    destination: Destination,
) -> Path:
    if (study := earlier.study) is PRICES_BOOK:
        return save_prices(prepared, destination.for_report(None))
    inputs, remarks = still_offered(study, prepared, inputs)
    book = lay_out(study, prepared.noting(remarks), inputs)
    return book.save(destination.for_report(book.as_of))
