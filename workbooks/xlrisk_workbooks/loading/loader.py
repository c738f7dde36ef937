"""Gives a study its tables, roles and settings from the files that Sources lists."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeVar, get_args

import pandas as pd

from xlrisk import reading
from xlrisk.banks.names import positions_in
from xlrisk.errors import InputError, MismatchError, XlriskError
from xlrisk.notation.names import name_key, position_of
from xlrisk.notation.phrases import listed
from xlrisk.prices.calendar import Calendar, day_limits
from xlrisk.reading import Question, ReadOptions
from xlrisk_workbooks.loading import paths, previous_workbook
from xlrisk_workbooks.loading.data import Caution, StudyData
from xlrisk_workbooks.loading.declaration import (
    PRICES,
    FileOption,
    Option,
    RoleOption,
    TextOption,
    label_for,
    of_kind,
)
from xlrisk_workbooks.loading.file_reader import Intake
from xlrisk_workbooks.loading.find_files import Source
from xlrisk_workbooks.loading.questions import (
    FileQuestion,
    MissingFile,
    NameQuestion,
    RoleQuestion,
    SettingQuestion,
)
from xlrisk_workbooks.loading.sources import (
    CALENDAR,
    FIRST,
    LAST,
    LEAVE_OUT,
    LEFT_OUT,
    FileRow,
    SeriesRow,
    Sources,
    answers_of,
)

_Result = TypeVar("_Result")


@dataclass
class Request:
    """Reading through it gathers `notes` for About, and the record for Sources."""

    files: Mapping[str, Sequence[Path]]
    texts: Mapping[str, str] = field(default_factory=dict)
    """The study's roles and settings by name, and "leave_out": series, parted by commas."""
    first: str | None = None
    last: str | None = None
    calendar: Calendar = "union"
    options: ReadOptions = field(default_factory=ReadOptions)
    """For the study's first input, and for any other file that cannot be read without them."""
    previous: StudyData | None = None
    """The user's own data in the workbook whose button was pressed.

    A table for which there is no file is taken from it.
    """
    notes: list[str] = field(default_factory=list)
    answers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Each input's own reading options, as cells would hold them."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    plan: Sources | None = None
    """A Sources sheet, in place of the files and choices above."""
    unread: Sequence[FileRow] = ()
    """Those of its rows whose tables are to come from `previous`."""

    def start(self, declared: Sequence[Option]) -> None:
        """Find the files of a study's inputs, before the study reads them."""
        plan = self.plan or self._as_plan(declared)
        self._intake = Intake(plan, declared, self.unread, self.options)
        self._settings = {option.name: option for option in of_kind(TextOption, declared)}
        self._offered: dict[str, tuple[str, ...]] = {}
        self.files = {name: [s.path for s in self._intake.sources(name)] for name in self._inputs}
        if self.previous is not None:
            listed_now = [row.holds for row in self._intake.found.rows] + [
                option.label for name, option in self._inputs.items() if self.has(name)
            ]
            self.previous = previous_workbook.still_listed(
                self.previous, [*self._inputs.values()], listed_now
            )
        for question in self._intake.found.questions:
            raise question
        self._intake.naming.require_known_roles()
        self.first, self.last = (self._day(name) for name in (FIRST, LAST))
        self.calendar = self.choice(CALENDAR, get_args(Calendar)) or "union"  # type: ignore[assignment]

    def has(self, name: str) -> bool:
        return bool(self.files.get(name))

    def prices(self, name: str = PRICES, *, carry: bool = True) -> pd.DataFrame:
        """Prices on one calendar within the request's dates; `carry` fills days of no trade."""
        first, last = day_limits(self.first, self.last)
        if (earlier := self._earlier(name)) is not None:
            return earlier.loc[first:last]
        join = partial(
            reading.join_prices, first=first, last=last, calendar=self.calendar, carry=carry
        )
        return self._dated(name, "prices", join)

    def table(self, name: str) -> pd.DataFrame:
        """Dated figures as they are: nothing is carried or cut."""
        if (earlier := self._earlier(name)) is not None:
            return earlier
        return self._dated(name, self._inputs[name].field, reading.join_table)

    def labelled(self, name: str) -> pd.DataFrame:
        """A table with a row for each name. In a matrix, the columns follow the rows' names."""
        if (earlier := self._earlier(name)) is not None:
            return earlier
        table = self.read(name, lambda path, options: reading.read_labelled(path, options=options))
        names = self.names(name, table.index)
        gone = [label for label in table.index if label not in names]
        table = table.drop(index=gone, columns=gone, errors="ignore")
        table = table.rename(index=names, columns=names)
        if (twice := table.index[table.index.map(name_key).duplicated()]).size:
            raise NameQuestion(f"Two rows are called {twice[0]}. Give each its own name.", twice)
        return table

    def read(self, name: str, reader: Callable[[Path, ReadOptions], _Result]) -> _Result:
        """An input's one file, by a reader of the study's own."""
        source, *others = self._sources(name)
        what = label_for(name).lower()
        if others:
            asked = Question(f"There are several files of {what}. Keep one.")
            raise FileQuestion(asked, others[0].row)
        result = self._intake.undated(source, lambda one: reader(one.path, one.options))
        self.notes.append(f"{source.path.name}: read as {what}.")
        return result

    def names(self, name: str, found: Iterable[str]) -> dict[str, str]:
        """List on Sources the names in a file that `read` gave. Each maps to the name to use.

        One that is left out is absent.
        """
        source = self._sources(name)[0]
        entered = {label: self._intake.enter(source, label) for label in dict.fromkeys(found)}
        used = {label: used for label, used in entered.items() if used}
        if name != next(iter(self._inputs)):
            return used
        among = [*dict.fromkeys(used.values())]
        typed = self._to_leave(among)
        gone = [among[positions_in(among, [one], source.path.name)[0]] for one in typed]
        for one in gone:
            self._intake.naming.take(one, LEFT_OUT, stating=LEAVE_OUT)
        return {label: one for label, one in used.items() if one not in gone}

    def role(
        self, role: RoleOption, among: Iterable[str], likely: Collection[str] = ()
    ) -> str | None:
        """The series that the user gives this role, or else the one `likely` series."""
        among, naming = [*among], self._intake.naming
        if typed := self.texts.get(role.name):
            try:
                stated = [_series_called(typed, among)]
            except MismatchError:
                raise RoleQuestion(
                    f'No series is called "{typed}", so it cannot be {role.meaning}.',
                    role.name,
                    among,
                ) from None
        else:
            stated = naming.stated(role.label)
        if stray := [name for name in stated if name_key(name) not in map(name_key, among)]:
            raise RoleQuestion(
                f"{stray[0]} is in the wrong kind of file to be {role.meaning}. Change "
                "its role, or what its file holds.",
                None,
                stray,
            )
        taken = {name_key(text) for text in self.texts.values()}
        free = (name for name in likely if name_key(name) not in taken)
        found = [_series_called(name, among) for name in stated] or [
            name for name in free if not naming.has_role(name)
        ]
        if len(found := [*dict.fromkeys(found)]) > 1:
            raise RoleQuestion(
                f"Which is {role.meaning}: {listed(found[:-1])} or {found[-1]}?",
                role.name,
                found,
            )
        for name in found:
            naming.take(name, role.label, stating=role.label if stated else "")
        return found[0] if found else None

    def take(self, names: Iterable[str], taken_as: str = LEFT_OUT) -> None:
        """Show on Sources what the study itself has made of these series."""
        for name in names:
            self._intake.naming.take(name, taken_as)

    def stated_as(self, role: str) -> list[str]:
        """The series read so far that the user has given the role with this label."""
        return self._intake.naming.stated(role)

    def required_role(
        self, role: RoleOption, among: Iterable[str], likely: Collection[str] = ()
    ) -> str:
        among = [*among]
        if (found := self.role(role, among, likely)) is None:
            raise RoleQuestion(
                f"No series is recognised as {role.meaning} among {listed(among, 10)}. "
                "Say which it is, or add its file.",
                role.name,
                among,
            )
        return found

    def choice(self, name: str, among: Iterable[str] = ()) -> str | None:
        """A setting, which must be blank or one of its choices. Sources offers those."""
        declared = self._settings[name].choices if name in self._settings else ()
        offered = self._offered[name] = tuple(among) or declared
        typed = self._intake.plan.settings.get(name, "").strip()
        if not (typed and offered):
            return typed or None
        for choice in offered:
            if name_key(choice) == name_key(typed):
                return choice
        raise SettingQuestion(f'"{typed}" is not one of: {listed(offered, 12)}.', name, offered)

    def record(self, *, is_whole: bool = True) -> Sources:
        """The files and series as they have been found, for the new workbook's Sources."""
        plan = self._intake.plan
        record = previous_workbook.with_unread(self._intake.record(), plan, self.unread)
        record = record if is_whole else previous_workbook.with_unmet_choices(record, plan)
        return replace(record, offered=self._offered)

    def first_day_questions(self, prices: pd.DataFrame) -> list[FileQuestion]:
        """For a study that sets prices beside figures that are dated otherwise."""
        return self._intake.first_day_questions(prices.columns)

    def questions_with(self, refusal: XlriskError) -> list[XlriskError]:
        """The refusal, and the other files' doubts, so that one Refresh may settle them all."""
        others = self._intake.survey()
        if not isinstance(refusal, FileQuestion):
            return [refusal, *{q.row: q for q in others}.values()]
        others += self._intake.first_day_questions() if refusal.option == "first_days" else []
        return [refusal, *{q.row: q for q in others if q.row != refusal.row}.values()]

    def finish(self) -> None:
        """Note what was renamed or left out, once the study has read what it needs."""
        rows = self._intake.naming.rows
        known = {name_key(row.name_in_file) for row in rows}
        if unknown := [name for name in self.renamed if name_key(name) not in known]:
            raise InputError(f'No series is called "{unknown[0]}", so it cannot be renamed.')
        notes = [
            f"{row.name_in_file} is left out, as was asked."
            if row.is_left_out
            else f"{row.name_in_file} is called {row.name}."
            for row in rows
            if row.is_left_out or row.name != row.name_in_file
        ]
        limits = (("before", self.first), ("after", self.last))
        notes += [f"Dates {side} {day} are left out, as was asked." for side, day in limits if day]
        self.notes += dict.fromkeys(notes)

    @property
    def _inputs(self) -> dict[str, FileOption]:
        return self._intake.inputs

    def _as_plan(self, declared: Sequence[Option]) -> Sources:
        inputs = of_kind(FileOption, declared)
        rows = []
        for option in inputs:
            general = answers_of(self.options) if option is inputs[0] else {}
            answers = general | dict(self.answers.get(option.name, {}))
            given = [*self.files.get(option.name, ())]
            # One flag may take a series' name or its file.
            if (text := self.texts.get(option.name)) and Path(text).is_file():
                given.append(Path(text))
                self.texts = {key: one for key, one in self.texts.items() if key != option.name}
            rows += [FileRow(paths.chosen(path), option.label, answers) for path in given]
        own = {one.name: self.texts.get(one.name) for one in of_kind(TextOption, declared)}
        calendar = None if self.calendar == "union" else self.calendar
        settings = {FIRST: self.first, LAST: self.last, CALENDAR: calendar} | own
        series = tuple(SeriesRow(old, new) for old, new in self.renamed.items())
        return Sources(tuple(rows), {k: str(v) for k, v in settings.items() if v}, series)

    def _day(self, name: str) -> str | None:
        try:
            day, _ = day_limits(self._intake.plan.settings.get(name) or None, None)
        except InputError as refusal:
            raise SettingQuestion(str(refusal), name) from None
        return f"{day:%Y-%m-%d}" if day else None

    def _dated(
        self,
        name: str,
        holds: reading.Holds,
        join: Callable[[list[reading.FileReading]], reading.Reading],
    ) -> pd.DataFrame:
        self._sources(name)
        is_first = name == next(iter(self._inputs))
        read = self._intake.dated(
            name, holds, lambda files: join(self._wanted(files) if is_first else files)
        )
        self.notes += [Caution(note) if note in read.cuts else note for note in read.notes]
        return read.table

    def _to_leave(self, among: list[str]) -> list[str]:
        return _names_in(self.texts.get("leave_out", ""), among)

    def _wanted(self, files: list[reading.FileReading]) -> list[reading.FileReading]:
        names = [*dict.fromkeys(quotes.name for file in files for quotes in file.quotes)]
        # A study may read an input twice.
        names += self._intake.naming.stated(LEAVE_OUT)
        gone = [_series_called(name, names) for name in self._to_leave(names)]
        for name in gone:
            self._intake.naming.take(name, LEFT_OUT, stating=LEAVE_OUT)
        return [
            replace(file, quotes=tuple(q for q in file.quotes if q.name not in gone))
            for file in files
        ]

    def _earlier(self, name: str) -> pd.DataFrame | None:
        if self.has(name) or self.previous is None or name not in self.previous.tables:
            return None
        self.notes.append(f"{label_for(name)}: as in the earlier workbook.")
        return self.previous.tables[name].copy()

    def _sources(self, name: str) -> list[Source]:
        if not self.has(name):
            what = label_for(name).lower()
            raise MissingFile(f"This workbook also needs a file of {what}.", name)
        return self._intake.sources(name)


def _names_in(typed: str, among: list[str]) -> list[str]:
    """Parted at commas, except those inside a known name such as "Alder Financial, Inc."."""
    known, pieces, names = set(map(name_key, among)), typed.split(","), []
    while pieces:
        runs = range(len(pieces), 1, -1)
        run = next((n for n in runs if name_key(",".join(pieces[:n])) in known), 1)
        names.append(",".join(pieces[:run]).strip())
        del pieces[:run]
    return [*filter(None, names)]


def _series_called(typed: str, among: list[str]) -> str:
    return among[position_of(typed, among)]
