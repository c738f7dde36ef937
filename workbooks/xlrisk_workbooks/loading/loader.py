"""Gives a study its tables, roles and settings from the files that Sources lists."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar, cast, get_args

import pandas as pd

from xlrisk import reading
from xlrisk.banks.names import positions_in
from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.names import missing, name_key, position_of, positions
from xlrisk.notation.phrases import listed
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info
from xlrisk.prices.calendar import Calendar, day_limits
from xlrisk.reading import Question, ReadOptions
from xlrisk.roles.declaration import Beside, Column, columns_of, infer
from xlrisk_workbooks.loading import previous_workbook
from xlrisk_workbooks.loading.candidates import candidates_in, with_series
from xlrisk_workbooks.loading.cautions import always, declare_caution, holding
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import (
    PRICES,
    FileOption,
    Option,
    RoleOption,
    TextOption,
    label_for,
    of_kind,
)
from xlrisk_workbooks.loading.file_reader import FileReader, labelled
from xlrisk_workbooks.loading.find_files import Source, find_sources
from xlrisk_workbooks.loading.labels import marked_content, marked_label
from xlrisk_workbooks.loading.questions import (
    FileQuestion,
    MissingFile,
    NameQuestion,
    RoleQuestion,
    SettingQuestion,
)
from xlrisk_workbooks.loading.recorder import Recorder
from xlrisk_workbooks.loading.sources import (
    CALENDAR,
    COUNTRY,
    FIRST,
    LAST,
    LEAVE_OUT,
    LEFT_OUT,
    FileRow,
    Sources,
)

_Result = TypeVar("_Result")
_CUT_BEFORE = info("dates-left-out", tr("Dates before {day} are left out, as was asked."))
_CUT_AFTER = info("dates-left-out", tr("Dates after {day} are left out, as was asked."))
_NO_COUNTRIES = declare_caution(
    "no-column-of-countries",
    tr(
        "The country on Sources is {country}, but no file has a column of countries, so none was "
        "left out for that reason."
    ),
    always,
)


class Loader:
    """What a study's `load` asks for its inputs. Reading through it fills the `recorder`.

    `previous` is the user's own data in the workbook whose button was pressed: a table for which
    there is no file is taken from it. `unread` are the plan's rows whose tables are to come so.
    """

    def __init__(
        self,
        declared: Sequence[Option],
        plan: Sources,
        previous: StudyData | None = None,
        unread: Sequence[FileRow] = (),
    ) -> None:
        self.plan, inputs = plan, of_kind(FileOption, declared)
        self._inputs = {option.name: option for option in inputs}
        self._first_input = inputs[0].name
        self._choices = {option.name: option.choices for option in of_kind(TextOption, declared)}
        found = find_sources(plan, inputs, unread)
        self.recorder = Recorder(plan, declared, found.rows, unread)
        country = plan.settings.get(COUNTRY, "").strip() or None
        self.reader = FileReader(found, self._inputs, self.recorder, plan.default_answers, country)
        self._series = self.recorder.series
        self._carried: list[Note] = []
        labels = [row.holds for row in found.rows] + [one.holds.label for one in found.sources]
        self.previous = previous and previous_workbook.still_listed(previous, inputs, labels)
        self.dropped = previous_workbook.no_longer_listed(plan, inputs, labels)
        """The tables that came from files which Sources no longer lists."""
        self.kept: set[str] = set()
        """The tables that have been taken from the earlier workbook."""

    def run(self, load: Callable[["Loader"], StudyData]) -> StudyData:
        """The data that a study's `load` gives, with the reader's notes and the new Sources."""
        for question in self.reader.found.questions:
            raise question
        self._series.require_known_roles()
        # Asking for the settings refuses a slip in them before any file is read.
        limits, _ = {_CUT_BEFORE: self.first, _CUT_AFTER: self.last}, self.calendar
        data = load(self)
        notes = [*self.recorder.notes, *self.recorder.notes_on_choices()]
        notes += [cut.about(day=day) for cut, day in limits.items() if day]
        notes += self._notes_on_country()
        data = replace(data, notes=(*notes, *data.notes), origin=self.recorder.sources())
        return data.noting(holding(self._carried, data))

    @property
    def first(self) -> str | None:
        return self._day(FIRST)

    @property
    def last(self) -> str | None:
        return self._day(LAST)

    @property
    def calendar(self) -> Calendar:
        return cast(Calendar, self.choice(CALENDAR, get_args(Calendar)) or "union")

    def paths(self, name: str) -> list[Path]:
        return [source.path for source in self.reader.sources(name)]

    def has(self, name: str) -> bool:
        return bool(self.paths(name))

    def tables_from_files(self) -> set[str]:
        """The names of the data sheets for which there is a file to read."""
        return {one.fills or one.name for one in self._inputs.values() if self.has(one.name)}

    def prices(self, name: str = PRICES, *, carry: bool = True) -> pd.DataFrame:
        """Prices on one calendar within the chosen dates; `carry` fills days of no trade."""
        first, last = day_limits(self.first, self.last)
        if (earlier := self._earlier(name)) is not None:
            return earlier.loc[first:last]
        join = partial(
            reading.join_prices, first=first, last=last, calendar=self.calendar, carry=carry
        )
        return self._dated(name, "prices", join)

    def table(self, name: str, only: Collection[str] | None = None) -> pd.DataFrame:
        """Dated figures as they are: nothing is carried or cut.

        With `only`, the files' other series count against no limit, and refuse nothing.
        """
        if (earlier := self._earlier(name)) is not None:
            return earlier
        return self._dated(name, self._inputs[name].field, reading.join_table, only)

    def columns(self, name: str) -> list[Column]:
        """The series in an input's files, as candidates for roles, within the chosen dates."""
        if not self.has(name):
            return columns_of(self.table(name))
        files = self._wanted(name, self.reader.surveyed(name, self._inputs[name].field))
        return candidates_in(files, *day_limits(self.first, self.last))

    def refuse(self, name: str, fault: Question) -> None:
        """Raise the fault of a column that has turned out to be needed."""
        self.reader.refuse(name, fault)

    def labelled(self, name: str) -> pd.DataFrame:
        """A table with a row for each name. In a matrix, the columns follow the rows' names."""
        if (earlier := self._earlier(name)) is not None:
            return earlier
        table = self.read(name, labelled)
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
        what = marked_content(label_for(name))
        if others:
            asked = Question(f"There are several files of {what}. Keep one.")
            raise FileQuestion(asked, others[0].row)
        result = self.reader.undated(source, reader)
        note = info("read-as", tr("{file}: read as {what}."), file=source.path.name, what=what)
        self.recorder.notes.append(note)
        return result

    def names(self, name: str, found: Iterable[str]) -> dict[str, str]:
        """List on Sources the names in a file that `read` gave. Each maps to the name to use.

        One that is left out is absent.
        """
        source = self._sources(name)[0]
        entered = {
            label: self.recorder.record_series(source, label) for label in dict.fromkeys(found)
        }
        used = {label: used for label, used in entered.items() if used}
        if name != self._first_input:
            return used
        among = [*dict.fromkeys(used.values())]
        typed = self._to_leave(among)
        gone = [among[positions_in(among, [one], source.path.name)[0]] for one in typed]
        for one in gone:
            self._series.take(one, LEFT_OUT, stating=LEAVE_OUT)
        return {label: one for label, one in used.items() if one not in gone}

    def role(
        self,
        option: RoleOption,
        among: Sequence[Column],
        likely: Sequence[Column] = (),
        beside: Beside | None = None,
        *,
        asks: bool = True,
    ) -> str | None:
        """The series that the user gives this role, or else the `likely` one whose values fit.

        Rivals lead to a question, and so do values that do not fit. Unless it `asks`, the study
        has a question of its own for a sole candidate in doubt.
        """
        if stated := self._stated(option, [column.name for column in among]):
            found, doubt = stated, None
        else:
            free = [column for column in likely if not self.has_role(column.name)]
            found, doubt = infer(option.role, free, beside)
        if len(found) > 1:
            ask = f"Which is {option.meaning}: {listed(found[:-1])} or {found[-1]}?"
            raise RoleQuestion(f"{doubt or ''} {ask}".strip(), option.name, found)
        if doubt and asks:
            raise RoleQuestion(
                f"{doubt} Is it {option.meaning}? Give it the role that it has, or leave it out.",
                option.name,
                found,
                also=["leave_out"],
            )
        for name in found:
            self._series.take(name, option.label, stating=option.label if stated else "")
        return found[0] if found else None

    def has_role(self, name: str) -> bool:
        """Whether the user has said what this series is."""
        flagged = map(self._series.name_for, self.plan.named_roles.values())
        return self._series.has_role(name) or not missing([name], flagged)

    def take(self, names: Iterable[str], taken_as: str = LEFT_OUT) -> None:
        """Show on Sources what the study itself has made of these series."""
        for name in names:
            self._series.take(name, taken_as)

    def stated_as(self, role: str) -> list[str]:
        """The series read so far that the user has given the role with this label."""
        return self._series.stated(role)

    def required_role(
        self,
        option: RoleOption,
        among: Sequence[Column],
        likely: Sequence[Column] = (),
        beside: Beside | None = None,
        *,
        asks: bool = True,
    ) -> str:
        if (found := self.role(option, among, likely, beside, asks=asks)) is None:
            names = [column.name for column in among]
            raise RoleQuestion(
                f"No series is recognised as {option.meaning} among {listed(names, 10)}. "
                "Say which it is, or add its file.",
                option.name,
                names,
            )
        return found

    def choice(self, name: str, among: Iterable[str] = ()) -> str | None:
        """A setting, which must be blank or one of its choices. Sources offers those."""
        offered = self.recorder.offered[name] = tuple(among) or self._choices.get(name, ())
        typed = self.plan.settings.get(name, "").strip()
        if not (typed and offered):
            return typed or None
        if found := positions([typed], offered):
            return offered[found[typed]]
        raise SettingQuestion(f'"{typed}" is not one of: {listed(offered, 12)}.', name, offered)

    def carry(self, *kinds: Note) -> None:
        """Keep the earlier workbook's cautions of these kinds, as its data are used again."""
        earlier = self.previous.notes if self.previous else ()
        self._carried += [note for note in earlier if note.code in {kind.code for kind in kinds}]

    def _stated(self, role: RoleOption, among: list[str]) -> list[str]:
        if typed := self.plan.named_roles.get(role.label):
            try:
                return [among[position_of(self._series.name_for(typed), among)]]
            except MismatchError:
                raise RoleQuestion(
                    f'No series is called "{typed}", so it cannot be {role.meaning}.',
                    role.name,
                    among,
                ) from None
        stated = self._series.stated(role.label)
        if stray := missing(stated, among):
            raise RoleQuestion(
                f"{stray[0]} is in the wrong kind of file to be {role.meaning}. Change "
                "its role, or what its file holds.",
                None,
                stray,
            )
        return [*dict.fromkeys(among[at] for at in positions(stated, among).values())]

    def _day(self, name: str) -> str | None:
        try:
            day, _ = day_limits(self.plan.settings.get(name) or None, None)
        except InputError as refusal:
            raise SettingQuestion(str(refusal), name) from None
        return f"{day:%Y-%m-%d}" if day else None

    def _dated(
        self,
        name: str,
        holds: reading.Holds,
        join: Callable[[list[reading.FileReading]], reading.Reading],
        only: Collection[str] | None = None,
    ) -> pd.DataFrame:
        def joined(files: list[reading.FileReading]) -> reading.Reading:
            files = self._wanted(name, files)
            files = files if only is None else with_series(files, lambda one: one in only)
            faulty = {quotes.name for file in files for quotes in file.quotes if quotes.fault}
            if self._inputs[name].is_by_bank:
                faulty = set(filter(self._series.is_listed, faulty))
            reading.require_readable(with_series(files, faulty.__contains__))
            return join(files)

        self._sources(name)
        return self.reader.dated(name, holds, joined)

    def _notes_on_country(self) -> list[Note]:
        if not (country := self.plan.settings.get(COUNTRY)) or not self.has(self._first_input):
            return []
        if not self.recorder.offered.get(COUNTRY):
            return [_NO_COUNTRIES.about(country=country)]
        return [info("country", tr("The country is {country}, as was asked."), country=country)]

    def _to_leave(self, among: list[str]) -> list[str]:
        return _names_in(self.plan.named_roles.get(LEAVE_OUT, ""), among)

    def _wanted(self, name: str, files: list[reading.FileReading]) -> list[reading.FileReading]:
        if name != self._first_input:
            return files
        names = [*dict.fromkeys(quotes.name for file in files for quotes in file.quotes)]
        # A study may read an input twice.
        names += self._series.stated(LEAVE_OUT)
        gone = [
            names[position_of(self._series.name_for(one), names)] for one in self._to_leave(names)
        ]
        for one in gone:
            self._series.take(one, LEFT_OUT, stating=LEAVE_OUT)
        return with_series(files, lambda one: one not in gone)

    def _earlier(self, name: str) -> pd.DataFrame | None:
        if self.has(name) or self.previous is None or name not in self.previous.tables:
            return None
        what = marked_label(label_for(name))
        note = info("as-before", tr("{what}: as in the earlier workbook."), what=what)
        self.recorder.notes.append(note)
        if name == self._first_input:
            self._carried += previous_workbook.cautions_on_data(self.previous)
        self.kept.add(name)
        return self.previous.tables[name].copy()

    def _sources(self, name: str) -> list[Source]:
        if not self.has(name):
            what = label_for(name).lower()
            raise MissingFile(f"This workbook also needs a file of {what}.", name)
        return self.reader.sources(name)


def _names_in(typed: str, among: list[str]) -> list[str]:
    """Parted at commas, except those inside a known name such as "Alder Financial, Inc."."""
    known, pieces, names = set(map(name_key, among)), typed.split(","), []
    while pieces:
        runs = range(len(pieces), 1, -1)
        run = next((n for n in runs if name_key(",".join(pieces[:n])) in known), 1)
        names.append(",".join(pieces[:run]).strip())
        del pieces[:run]
    return [*filter(None, names)]
