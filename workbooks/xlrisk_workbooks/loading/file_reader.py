"""Reads the files that Sources lists, and puts each doubt on the row of its file."""

import hashlib
from collections.abc import Callable, Container, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import TypeAlias, TypeVar

import pandas as pd

from xlrisk import reading
from xlrisk.errors import InputError, XlriskError
from xlrisk.notation.phrases import counted, listed
from xlrisk.reading import FileReading, Holds, Question, ReadOptions, SeriesFacts
from xlrisk.reading.combine.unique_names import named_together
from xlrisk.reading.formats.size_limits import check_bytes
from xlrisk.reading.questions import asking_about
from xlrisk.reading.values.notes import Notes
from xlrisk.series.periods import are_first_days, periods_of
from xlrisk_workbooks.loading.declaration import PRICES, FileOption, Option, flag_prefix, of_kind
from xlrisk_workbooks.loading.find_files import Source, find_sources
from xlrisk_workbooks.loading.questions import FileQuestion, PlacedQuestion
from xlrisk_workbooks.loading.series_list import Naming
from xlrisk_workbooks.loading.sources import FileRow, Receipt, SeriesRow, Sources, answers_of

_Result = TypeVar("_Result")
_Pair: TypeAlias = tuple[Source, FileReading]

_WHICH_CLOSE = (
    "{} dates its prices by the first day of each period. Is such a price the close of this period "
    "(as at Yahoo and Investing.com), or of the previous period (as in Datastream)?"
)


class Intake:
    """`general` options reach any file that cannot be read without them."""

    def __init__(
        self,
        plan: Sources,
        options: Sequence[Option],
        unread: Sequence[FileRow],
        general: ReadOptions,
    ) -> None:
        self.plan = plan
        self.inputs = {option.name: option for option in of_kind(FileOption, options)}
        self.found = find_sources(plan, [*self.inputs.values()], unread)
        self.naming = Naming(plan.series, options)
        self._general = answers_of(replace(general, names=(), series=()))
        self._read: dict[object, list[FileReading]] = {}
        self._read_as: dict[str, Holds] = {}
        self._kept: dict[str, list[_Pair]] = {}
        self._receipts: dict[object, Receipt] = {}
        self._remarks: dict[int, dict[str, str]] = {}

    def sources(self, name: str) -> list[Source]:
        return [source for source in self.found.sources if source.holds.name == name]

    def dated(
        self, name: str, holds: Holds, join: Callable[[list[FileReading]], _Result]
    ) -> _Result:
        if self._read_as.setdefault(name, holds) != holds:
            # Read as plain figures, a file of prices has other series: its highs and lows.
            self.naming.forget(name)
            self._read_as[name] = holds

        def read_all() -> _Result:
            read = [pair for group in self._groups(name) for pair in self._files(group, holds)]
            by_row: dict[int, list[FileReading]] = {}
            for source, file in self._named(read):
                by_row.setdefault(source.row, []).append(file)
            return join([file for files in by_row.values() for file in _in_order(files)])

        return self._asking(name, read_all)

    def undated(self, source: Source, read: Callable[[Source], _Result]) -> _Result:
        def read_one() -> _Result:
            self._sign_for(source)
            with asking_about(source.path, source.options.sheet):
                return read(source)

        return self._asking(source.holds.name, read_one)

    def enter(self, source: Source, name: str, facts: SeriesFacts | None = None) -> str | None:
        """List a series of a file, and give the name to use for it; None if it is left out."""
        row = SeriesRow(name, holds=source.holds.label, path=self.found.rows[source.row].path)
        if facts is not None:
            first, last = (f"{day:%Y-%m-%d}" if day else "" for day in (facts.first, facts.last))
            remarks = " ".join(f"{told[:1].upper()}{told[1:]}." for told in facts.remarks)
            row = replace(row, frequency=facts.frequency, first=first, last=last, remarks=remarks)
        return self.naming.enter(row, source.holds)

    def survey(self) -> list[FileQuestion]:
        """After a refusal: list the other files' series too, and gather every file's doubt."""
        questions = [*self.found.questions]
        for name, option in self.inputs.items():
            if option.holds == "dated figures":
                read, holds = (
                    [],
                    self._read_as.get(name, "prices" if name == PRICES else option.field),
                )
                for group in self._groups(name):
                    try:
                        read += self._files(group, holds)
                    except Question as asked:
                        questions.append(self._on_row(asked, _source_of(asked, group) or group[0]))
                    except XlriskError as refusal:
                        questions.append(self._on_row(Question(str(refusal)), group[0]))
                self._named(read)
            elif option.holds == "a list":
                for source in self.sources(name):
                    # The study may read it in a way of its own.
                    with suppress(XlriskError):
                        for label in self.undated(source, labelled).index:
                            self.enter(source, str(label))
        return questions

    def first_day_questions(self, names: Container[str] | None = None) -> list[FileQuestion]:
        """One for each file read so far whose prices are dated by their periods' first days."""
        return [
            self._on_row(Question(_WHICH_CLOSE.format(file.path.name), "first_days"), source)
            for source, file in self._kept.get(PRICES, [])
            if any(
                is_dated_by_first_days(quotes.days)
                for quotes in file.quotes
                if names is None or quotes.name in names
            )
        ]

    def record(self) -> Sources:
        rows = [*self.found.rows]
        for at, by_file in self._remarks.items():
            whole = f"{counted(len(by_file), 'file')}: {listed(by_file, 4)}."
            is_one = len(by_file) == 1 and rows[at].path.endswith(next(iter(by_file)))
            rows[at] = replace(rows[at], remarks=next(iter(by_file.values())) if is_one else whole)
        series, receipts = tuple(self.naming.rows), tuple(self._receipts.values())
        return replace(self.plan, files=tuple(rows), series=series, receipts=receipts)

    def _groups(self, name: str) -> list[list[Source]]:
        """Files that have the same list of names, or of series to keep, share it."""
        groups: dict[object, list[Source]] = {}
        for at, source in enumerate(self.sources(name)):
            is_shared = source.options.names or source.options.series
            groups.setdefault(source.options if is_shared else at, []).append(source)
        return [*groups.values()]

    def _files(self, group: list[Source], holds: Holds) -> list[_Pair]:
        key = (*(source.path for source in group), group[0].options, holds)
        for source in group:
            self._sign_for(source)
        if key not in self._read:
            try:
                self._read[key] = _read_group(group, holds)
            except Question as asked:
                # A file that is read by one sheet does not name it.
                asked.sheet = group[0].options.sheet or asked.sheet
                raise
        return [*zip(group, self._read[key], strict=True)]

    def _named(self, read: list[_Pair]) -> list[_Pair]:
        """One input's files, with their series listed, and renamed or left out as Sources says."""
        notes, named = Notes(), list[_Pair]()
        read = [(source, self._by_sheet(source, file)) for source, file in read]
        together = iter(named_together([q for _, file in read for q in file.quotes], notes))
        for source, file in read:
            told = " ".join([*file.choices, *file.warnings]).replace(f"{file.path.name}: ", "")
            self._remarks.setdefault(source.row, {})[file.path.name] = told
            file = replace(file, quotes=tuple(next(together) for _ in file.quotes))
            names = [self.enter(source, facts.name, facts) for facts in file.series]
            kept = tuple(q.renamed(n) for q, n in zip(file.quotes, names, strict=True) if n)
            warnings = (*file.warnings, *(notes.warnings if not named else ()))
            named.append((source, replace(file, quotes=kept, warnings=warnings)))
        self._kept |= {source.holds.name: named for source, _ in named}
        return named

    def _by_sheet(self, source: Source, file: FileReading) -> FileReading:
        """Where a workbook is read a sheet at a time, its name is not that of each one's series."""
        sheet = source.options.sheet
        if not sheet or sum(one.path == source.path for one in self.found.sources) < 2:
            return file
        quotes = (q.renamed(sheet) if q.is_named_by_file else q for q in file.quotes)
        return replace(file, quotes=tuple(quotes))

    def _sign_for(self, source: Source) -> None:
        if (key := (source.path, source.holds.name)) in self._receipts:
            return
        try:
            check_bytes(source.path.name, source.path.stat().st_size)
            with source.path.open("rb") as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError as failure:
            raise Question(
                f"{source.path} cannot be opened ({failure.strerror}). Close any program that is "
                "using it.",
                file=source.path,
            ) from None
        now = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}"
        self._receipts[key] = Receipt(str(source.path), source.holds.label, now, digest)

    def _asking(self, name: str, work: Callable[[], _Result]) -> _Result:
        """Do the work, lending the general options to any file that raises a question."""
        sources = self.sources(name)
        unexplained: dict[int, FileQuestion] = {}
        while True:
            try:
                return work()
            except Question as asked:
                source = _source_of(asked, sources)
                if source is None or isinstance(asked, PlacedQuestion):
                    raise
                question = self._on_row(asked, source)
                given = answers_of(source.options)
                unused = [option for option in self._general if option not in given]
                if not unused:
                    raise unexplained.get(id(source), question) from None
                wanted = [option for option in unused if option in (asked.option, *asked.also)]
                if not wanted:
                    unexplained[id(source)] = question
                self._lend(source, wanted[:1] or unused)

    def _lend(self, source: Source, options: Iterable[str]) -> None:
        answers = {option: self._general[option] for option in options}
        for option, answer in answers.items():
            source.options = source.options.answered(option, answer)
        self.found.rows[source.row] = self.found.rows[source.row].answering(answers)

    def _on_row(self, asked: Question, source: Source) -> FileQuestion:
        rows = self.found.rows
        held = {one.holds for one in self.found.sources if one.row == source.row}
        if len(held) > 1 and asked.option != "duplicates":
            # An answer for one file of a mixed folder would not suit the others.
            own = FileRow(str(source.path), source.holds.label, answers_of(source.options))
            rows.append(own)
            source.row = len(rows) - 1
        return FileQuestion(
            asked, source.row, flag_prefix(source.holds.label, self.inputs.values())
        )


def is_dated_by_first_days(days: pd.DatetimeIndex) -> bool:
    return (periods := periods_of(days)) is not None and are_first_days(days, periods)


def labelled(source: Source) -> pd.DataFrame:
    return reading.read_labelled(source.path, options=source.options)


def _in_order(files: list[FileReading]) -> list[FileReading]:
    """Where the last of two values counts, it is the newer download's, whatever its name."""

    def end(file: FileReading) -> pd.Timestamp:
        return max((facts.last for facts in file.series if facts.last), default=pd.Timestamp.min)

    chooses = any(q.options.duplicates != "refuse" for file in files for q in file.quotes)
    return sorted(files, key=end) if chooses and len(files) > 1 else files


def _read_group(group: list[Source], holds: Holds) -> list[FileReading]:
    paths, options = [source.path for source in group], group[0].options
    try:
        return reading.read_files(paths, options=options, holds=holds)
    except Question as asked:
        if asked.option != "names" or len(group) == 1:
            raise
        # The names may be those of each file's columns, as in a download a month.
        with suppress(InputError):
            return [reading.read_file(path, options=options, holds=holds) for path in paths]
        raise


def _source_of(asked: Question, sources: Sequence[Source]) -> Source | None:
    own = [source for source in sources if source.path == asked.file]
    by_sheet = [source for source in own if source.options.sheet == asked.sheet]
    return next(iter(by_sheet or own), None)
