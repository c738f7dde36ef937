"""Records what was read and how, for the new workbook's Sources and About."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime

from xlrisk.notation.phrases import counted, listed
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info
from xlrisk.reading import FileReading, Question, SeriesFacts, check_bytes
from xlrisk_workbooks.loading import previous_workbook
from xlrisk_workbooks.loading.declaration import Option
from xlrisk_workbooks.loading.find_files import Source
from xlrisk_workbooks.loading.series_list import SeriesList
from xlrisk_workbooks.loading.sources import COUNTRY, FileRow, Receipt, SeriesRow, Sources


class Recorder:
    """`rows` are the plan's files, with what each was found to hold."""

    def __init__(
        self,
        plan: Sources,
        declared: Sequence[Option],
        rows: list[FileRow],
        unread: Sequence[FileRow],
    ) -> None:
        self.rows, self.series = rows, SeriesList(plan.series, declared)
        self.notes: list[Note] = []
        self.offered: dict[str, tuple[str, ...]] = {}
        self._plan, self._unread = plan, unread
        self._receipts: dict[object, Receipt] = {}
        self._how_read: dict[int, dict[str, list[Note]]] = {}

    def record_checksum(self, source: Source) -> None:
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

    def record_file(self, source: Source, file: FileReading) -> None:
        """Beside its path, the notes on a file need not name it."""
        name = file.path.name
        notes = [replace(one, source="") if one.source == name else one for one in file.records]
        self._how_read.setdefault(source.row, {})[name] = notes
        for countries in {quotes.countries for quotes in file.quotes}:
            self.record_countries(countries)

    def record_countries(self, countries: Iterable[str]) -> None:
        """Sources offers them under Country."""
        self.offered[COUNTRY] = tuple(sorted({*self.offered.get(COUNTRY, ()), *countries}))

    def record_series(
        self, source: Source, name: str, facts: SeriesFacts | None = None, default: str = ""
    ) -> str | None:
        """List a series of a file, and give the name to use for it; None if it is left out.

        `default` is the name to use unless the analyst has typed one.
        """
        row = SeriesRow(name, default, holds=source.holds.label, path=self.rows[source.row].path)
        if facts is not None:
            first, last = (f"{day:%Y-%m-%d}" if day else "" for day in (facts.first, facts.last))
            remarks = " ".join(f"{told[:1].upper()}{told[1:]}." for told in facts.remarks)
            row = replace(row, frequency=facts.frequency, first=first, last=last, remarks=remarks)
            row = replace(row, description=facts.description)
        return self.series.enter(row, source.holds)

    def notes_on_choices(self) -> list[Note]:
        """What the user had renamed or left out."""
        notes = [
            info(
                "left-out-as-asked", tr("{name} is left out, as was asked."), name=row.name_in_file
            )
            if row.is_left_out
            else info("renamed", tr("{old} is called {new}."), old=row.name_in_file, new=row.name)
            for row in self.series.rows
            if row.is_left_out or row.name != row.name_in_file
        ]
        return [*dict.fromkeys(notes)]

    def sources(self, *, is_whole: bool = True) -> Sources:
        """The files and series as they have been found, or as far as a refusal let them be."""
        rows = [*self.rows]
        for at, by_file in self._how_read.items():
            (name, notes), *others = by_file.items()
            whole = f"{counted(len(by_file), 'file')}: {listed(by_file, 4)}."
            is_one = not others and rows[at].path.endswith(name)
            rows[at] = replace(rows[at], remarks=" ".join(map(str, notes)) if is_one else whole)
        plan, receipts = self._plan, tuple(self._receipts.values())
        found = Sources(
            tuple(rows), plan.settings, tuple(self.series.rows), receipts, self.offered, plan.home
        )
        figures = tuple(row for row in plan.figures if row.figure)
        found = replace(found, figures=figures, needs_whole_paths=plan.needs_whole_paths)
        found = previous_workbook.with_unread(found, plan, self._unread)
        return found if is_whole else previous_workbook.with_unmet_choices(found, plan)
