"""Reads the files that Sources lists, and puts each doubt on the row of its file."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias, TypeVar

import pandas as pd

from xlrisk import reading
from xlrisk.errors import InputError, XlriskError
from xlrisk.notes import Note
from xlrisk.reading import (
    ANY_ONE_COUNTRY,
    FileReading,
    Holds,
    Question,
    Reading,
    ReadOptions,
    UnlikeFigures,
    asking_about,
    named_together,
)
from xlrisk.series.periods import are_first_days, periods_of
from xlrisk_workbooks.loading.declaration import PRICES, FileOption, flag_prefix
from xlrisk_workbooks.loading.find_files import Found, Source
from xlrisk_workbooks.loading.questions import FileQuestion, PlacedQuestion, SettingQuestion
from xlrisk_workbooks.loading.recorder import Recorder
from xlrisk_workbooks.loading.sources import COUNTRY, FileRow

_Result = TypeVar("_Result")
_Pair: TypeAlias = tuple[Source, FileReading]

_WHICH_CLOSE = (
    "{} dates its prices by the first day of each period. Is such a price the close of this period "
    "(as at Yahoo and Investing.com), or of the previous period (as in Datastream)?"
)


class FileReader:
    """Questions are raised on the row of their file, once `default_answers` have been tried."""

    def __init__(
        self,
        found: Found,
        inputs: Mapping[str, FileOption],
        recorder: Recorder,
        default_answers: Mapping[str, str],
        country: str | None,
    ) -> None:
        self.found, self._inputs, self._recorder = found, inputs, recorder
        self._defaults, self._country = default_answers, country
        self._read: dict[object, list[FileReading]] = {}
        self._read_as: dict[str, Holds] = {}
        self._kept: dict[str, list[_Pair]] = {}
        self._joined: set[str] = set()

    def sources(self, name: str) -> list[Source]:
        return [source for source in self.found.sources if source.holds.name == name]

    def dated(
        self, name: str, holds: Holds, join: Callable[[list[FileReading]], Reading]
    ) -> pd.DataFrame:
        def read_all() -> pd.DataFrame:
            files, notes = self._all(name, holds)
            joined = join(files)
            self._recorder.notes += [*joined.records, *notes]
            self._joined.add(name)
            return joined.table

        return self._asking(name, read_all)

    def surveyed(self, name: str, holds: Holds) -> list[FileReading]:
        """An input's files, before their series are joined or any fault in one is raised."""
        return self._asking(name, lambda: self._all(name, holds)[0])

    def refuse(self, name: str, fault: Question) -> None:
        """Raise a fault that was held back, on its file's row."""
        raise self._on_row(fault, _source_of(fault, self.sources(name)) or self.sources(name)[0])

    def undated(self, source: Source, read: Callable[[Path, ReadOptions], _Result]) -> _Result:
        def read_one() -> _Result:
            self._recorder.record_checksum(source)
            with asking_about(source.path, source.options.sheet):
                return read(source.path, self._options(source))

        return self._asking(source.holds.name, read_one)

    def questions_with(self, refusal: XlriskError) -> list[XlriskError]:
        """The refusal, and the other files' questions, so that one Refresh may settle them all.

        The other files' series are listed meanwhile.
        """
        others = [*self.found.questions]
        for name, option in self._inputs.items():
            if option.holds == "dated figures":
                usual = "prices" if name == PRICES else option.field
                others += self._questions_about(name, self._read_as.get(name, usual))
            elif option.holds == "a list":
                self._list_names(name)
        own_row = refusal.row if isinstance(refusal, FileQuestion) else None
        if isinstance(refusal, FileQuestion) and refusal.option == "first_days":
            others += self.first_day_questions()
        return [refusal, *{one.row: one for one in others if one.row != own_row}.values()]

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

    def _all(self, name: str, holds: Holds) -> tuple[list[FileReading], list[Note]]:
        if self._read_as.setdefault(name, holds) != holds:
            # Read as plain figures, a file of prices has other series: its highs and lows.
            self._recorder.series.forget(name)
            self._read_as[name] = holds
        read = [pair for group in self._groups(name) for pair in self._files(group, holds)]
        by_row: dict[int, list[FileReading]] = {}
        named, notes = self._named(read)
        for source, file in named:
            by_row.setdefault(source.row, []).append(file)
        return [file for files in by_row.values() for file in _in_order(files)], notes

    def _options(self, source: Source) -> ReadOptions:
        """The country on a file's own row comes before the one in the settings."""
        asks = ANY_ONE_COUNTRY if source.holds.is_of_one_country else None
        return replace(source.options, country=source.options.country or self._country or asks)

    def _is_of_setting(self, asked: Question, source: Source) -> bool:
        """Of several files, one may spell its countries otherwise, or be of another on purpose."""
        is_open = not self._country or len(self.found.sources) == 1
        return asked.option == COUNTRY and not source.options.country and is_open

    def _questions_about(self, name: str, holds: Holds) -> list[FileQuestion]:
        read, questions = [], []
        for group in self._groups(name):
            try:
                read += self._files(group, holds)
            except XlriskError as refusal:
                asked = refusal if isinstance(refusal, Question) else Question(str(refusal))
                if not self._is_of_setting(asked, source := _source_of(asked, group) or group[0]):
                    questions.append(self._on_row(asked, source))
        for source, file in self._named(read)[0]:
            faults = [quotes.fault for quotes in file.quotes if quotes.fault]
            if faults and name not in self._joined:
                questions.append(self._on_row(faults[0], source))
        return questions

    def _list_names(self, name: str) -> None:
        for source in self.sources(name):
            # The study may read it in a way of its own.
            with suppress(XlriskError):
                for label in self.undated(source, labelled).index:
                    self._recorder.record_series(source, str(label))

    def _groups(self, name: str) -> list[list[Source]]:
        """Files that have the same list of names, or of series to keep, share it."""
        groups: dict[object, list[Source]] = {}
        for at, source in enumerate(self.sources(name)):
            is_shared = source.options.names or source.options.series
            groups.setdefault(source.options if is_shared else at, []).append(source)
        return [*groups.values()]

    def _files(self, group: list[Source], holds: Holds) -> list[_Pair]:
        options = self._options(group[0])
        key = (*(source.path for source in group), options, holds)
        for source in group:
            self._recorder.record_checksum(source)
        if key not in self._read:
            try:
                self._read[key] = _read_group([one.path for one in group], options, holds)
            except Question as asked:
                # A file that is read by one sheet does not name it.
                asked.sheet = group[0].options.sheet or asked.sheet
                raise
        return [*zip(group, self._read[key], strict=True)]

    def _named(self, read: list[_Pair]) -> tuple[list[_Pair], list[Note]]:
        """One input's files, with their series listed, and renamed or left out as Sources says."""
        notes, named = list[Note](), list[_Pair]()
        read = [(source, self._by_sheet(source, file)) for source, file in read]
        together = iter(named_together([q for _, file in read for q in file.quotes], notes))
        for source, file in read:
            self._recorder.record_file(source, file)
            file = replace(file, quotes=tuple(next(together) for _ in file.quotes))
            # Once a country is chosen, "France GDP growth" is plain "GDP growth" to the study.
            country = source.options.country or self._country
            is_of_one = country is not None and ";" not in country
            names = [
                self._recorder.record_series(
                    source, facts.name, facts, q.title if is_of_one else ""
                )
                for facts, q in zip(file.series, file.quotes, strict=True)
            ]
            # A name that the analyst gave overrules what the file says of the series.
            kept = tuple(
                (q if n in (q.name, q.title) else replace(q, title="", evidence="")).renamed(n)
                for q, n in zip(file.quotes, names, strict=True)
                if n
            )
            named.append((source, replace(file, quotes=kept)))
        self._kept |= {source.holds.name: named for source, _ in named}
        return named, notes

    def _by_sheet(self, source: Source, file: FileReading) -> FileReading:
        """Where a workbook is read a sheet at a time, its name is not that of each one's series."""
        sheet = source.options.sheet
        if not sheet or sum(one.path == source.path for one in self.found.sources) < 2:
            return file
        quotes = (q.renamed(sheet) if q.is_named_by_file else q for q in file.quotes)
        return replace(file, quotes=tuple(quotes))

    def _asking(self, name: str, work: Callable[[], _Result]) -> _Result:
        """Do the work, giving the default options to any file that raises a question."""
        sources = self.sources(name)
        unexplained: dict[int, FileQuestion] = {}
        while True:
            try:
                return work()
            except Question as asked:
                source = _source_of(asked, sources)
                if source is None or isinstance(asked, PlacedQuestion):
                    raise
                if self._is_of_setting(asked, source):
                    raise SettingQuestion(asked.text, COUNTRY, asked.answers) from None
                if isinstance(asked, UnlikeFigures) and not source.options.answers():
                    asked = self._as_question_on_holds(asked)
                question = self._on_row(asked, source)
                given = source.options.answers()
                unused = [option for option in self._defaults if option not in given]
                if not unused:
                    raise unexplained.get(id(source), question) from None
                wanted = [option for option in unused if option in (asked.option, *asked.also)]
                if not wanted:
                    unexplained[id(source)] = question
                self._apply_default_options(source, wanted[:1] or unused)

    def _as_question_on_holds(self, asked: UnlikeFigures) -> Question:
        """A file of market values has the same names and dates as the prices."""
        if not (others := [one.label for one in self._inputs.values() if one.is_by_bank]):
            return asked
        ask = f"{asked.problem} One of them may hold {others[0].lower()}. What does this one hold?"
        labels = [one.label for one in self._inputs.values()]
        return Question(ask, "holds", labels, also=["duplicates"], file=asked.file)

    def _apply_default_options(self, source: Source, options: Iterable[str]) -> None:
        answers = {option: self._defaults[option] for option in options}
        for option, answer in answers.items():
            source.options = source.options.answered(option, answer)
        self._recorder.rows[source.row] = self._recorder.rows[source.row].answering(answers)

    def _on_row(self, asked: Question, source: Source) -> FileQuestion:
        rows = self._recorder.rows
        held = {one.holds for one in self.found.sources if one.row == source.row}
        if len(held) > 1 and asked.option != "duplicates":
            # An answer for one file of a mixed folder would not suit the others.
            own = FileRow(str(source.path), source.holds.label, source.options.answers())
            rows.append(own)
            source.row = len(rows) - 1
        return FileQuestion(
            asked, source.row, flag_prefix(source.holds.label, self._inputs.values())
        )


def is_dated_by_first_days(days: pd.DatetimeIndex) -> bool:
    return (periods := periods_of(days)) is not None and are_first_days(days, periods)


def labelled(path: Path, options: ReadOptions) -> pd.DataFrame:
    return reading.read_labelled(path, options=options)


def _in_order(files: list[FileReading]) -> list[FileReading]:
    """Where the last of two values counts, it is the newer download's, whatever its name."""

    def end(file: FileReading) -> pd.Timestamp:
        return max((facts.last for facts in file.series if facts.last), default=pd.Timestamp.min)

    chooses = any(q.options.duplicates != "refuse" for file in files for q in file.quotes)
    return sorted(files, key=end) if chooses and len(files) > 1 else files


def _read_group(paths: list[Path], options: ReadOptions, holds: Holds) -> list[FileReading]:
    try:
        return reading.survey_files(paths, options=options, holds=holds)
    except Question as asked:
        if asked.option != "names" or len(paths) == 1:
            raise
        # The names may be those of each file's columns, as in a download a month.
        with suppress(InputError):
            return [reading.survey_files([path], options=options, holds=holds)[0] for path in paths]
        raise


def _source_of(asked: Question, sources: Sequence[Source]) -> Source | None:
    own = [source for source in sources if source.path == asked.file]
    by_sheet = [source for source in own if source.options.sheet == asked.sheet]
    return next(iter(by_sheet or own), None)
