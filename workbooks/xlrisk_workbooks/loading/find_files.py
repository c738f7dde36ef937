"""Finds the files and sheets that the rows of Sources stand for, and the input of each."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.notation.phrases import listed
from xlrisk.reading import Question, ReadOptions
from xlrisk_workbooks.loading import paths
from xlrisk_workbooks.loading.classify_files import input_for, inputs_by_sheet
from xlrisk_workbooks.loading.declaration import FileOption, flag_prefix
from xlrisk_workbooks.loading.defined_names import is_template
from xlrisk_workbooks.loading.questions import FileQuestion
from xlrisk_workbooks.loading.sources import LEAVE_OUT, FileRow, Sources, is_same


@dataclass
class Source:
    """One file, or one sheet of it."""

    path: Path
    options: ReadOptions
    holds: FileOption
    row: int


@dataclass
class Found:
    rows: list[FileRow] = field(default_factory=list)
    """With what each file holds filled in, and a row a sheet where the sheets differ."""
    sources: list[Source] = field(default_factory=list)
    questions: list[FileQuestion] = field(default_factory=list)


def outside_paths(rows: Sequence[FileRow], home: Path | None) -> list[str]:
    """What reading these rows would reach outside the workbook's folder."""
    read = (row for row in rows if not is_same(row.holds, LEAVE_OUT))
    return [*dict.fromkeys(path for row in read for path in paths.outside(row.path, home))]


def find_sources(plan: Sources, inputs: Sequence[FileOption], unread: Sequence[FileRow]) -> Found:
    """The `unread` rows are only listed, as their tables are taken from the workbook."""
    found = Found()
    wide: set[int] = set()
    for row in plan.files:
        at = len(found.rows)
        if row in unread or is_same(row.holds, LEAVE_OUT):
            found.rows.append(row)
            continue
        try:
            files, is_one = paths.files_at(row.path, plan.home)
            options, holds = _options(row), _input(row, inputs)
            is_shared = any(
                other.path == row.path and not is_same(other.holds, row.holds)
                for other in plan.files
            )
            parts = [
                (file, sheet, option)
                for file in files
                for sheet, option in _parts(file, options.sheet, holds, inputs, is_shared).items()
                if is_one or _may_be_swept_up(file, option)
            ]
            if not parts:
                raise InputError(f"{row.path} stands for no file of data. Check it.")
        except InputError as refusal:
            asked = refusal if isinstance(refusal, Question) else Question(str(refusal))
            found.questions.append(FileQuestion(asked, at, flag_prefix(row.holds, inputs)))
            found.rows.append(replace(row, remarks=""))
            continue
        if not is_one:
            wide.add(at)
            found.rows.append(replace(row, remarks=""))
        for file, sheet, option in parts:
            if is_one:
                own = FileRow(row.path, option.label if option else LEAVE_OUT, row.answers)
                found.rows.append(own.answering({"sheet": sheet} if sheet else {}))
            if option:
                at = len(found.rows) - 1
                found.sources.append(Source(file, replace(options, sheet=sheet), option, at))
    found.sources = _unclaimed(found, wide, plan.home)
    return found


def _options(row: FileRow) -> ReadOptions:
    options = ReadOptions()
    for option, answer in row.answers.items():
        try:
            options = options.answered(option, answer)
        except InputError as refusal:
            raise Question(str(refusal), option) from None
    return options


def _input(row: FileRow, inputs: Sequence[FileOption]) -> FileOption | None:
    holds = next((option for option in inputs if is_same(row.holds, option.label)), None)
    if row.holds and holds is None:
        labels = [option.label for option in inputs]
        raise Question(f'"{row.holds}" is not one of: {listed(labels, 20)}.', "holds", labels)
    return holds


def _parts(
    file: Path,
    sheet: str | None,
    holds: FileOption | None,
    inputs: Sequence[FileOption],
    is_shared: bool,
) -> dict[str | None, FileOption | None]:
    """What each sheet holds. The sheet None is the whole file."""
    by_sheet = inputs_by_sheet(inputs, file) if sheet is None and (is_shared or not holds) else {}
    if holds is None:
        return by_sheet or {sheet: input_for(inputs, file, sheet)}
    return {name: one for name, one in by_sheet.items() if one is holds} or {sheet: holds}


def _may_be_swept_up(file: Path, holds: FileOption | None) -> bool:
    """A folder holds the workbook itself, and the reports of earlier months."""
    return holds is not None and (holds.holds == "a workbook" or not is_template(file))


def _unclaimed(found: Found, wide: set[int], home: Path | None) -> list[Source]:
    """A folder or pattern leaves a file to any row that names it more narrowly."""
    sizes = [sum(source.row == at for source in found.sources) for at in range(len(found.rows))]
    unwanted = [row for row in found.rows if is_same(row.holds, LEAVE_OUT)]

    def is_claimed(source: Source) -> bool:
        def overlaps(sheet: str | None) -> bool:
            return not sheet or not source.options.sheet or sheet == source.options.sheet

        return any(
            other.path == source.path
            and overlaps(other.options.sheet)
            and (other.row not in wide or sizes[other.row] < sizes[source.row])
            for other in found.sources
        ) or any(
            paths.covers(row.path, home, source.path) and overlaps(row.answers.get("sheet"))
            for row in unwanted
        )

    return [one for one in found.sources if one.row not in wide or not is_claimed(one)]
