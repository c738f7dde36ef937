"""Lists the series that were found, under the names and roles that Sources gives them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlrisk.notation.names import name_key
from xlrisk.notation.phrases import listed
from xlrisk.notation.spelling import tidy
from xlrisk_workbooks.loading.declaration import FileOption, Option, RoleOption, of_kind
from xlrisk_workbooks.loading.questions import RoleQuestion
from xlrisk_workbooks.loading.sources import LEAVE_OUT, LEFT_OUT, SeriesRow, is_same


def role_labels(options: Sequence[Option]) -> list[str]:
    usual = [option.role for option in of_kind(FileOption, options) if option.role]
    special = [option.label for option in of_kind(RoleOption, options)]
    return [*dict.fromkeys([*usual, *special, LEAVE_OUT])]


class SeriesList:
    def __init__(self, chosen: Sequence[SeriesRow], options: Sequence[Option]) -> None:
        self._roles = role_labels(options)
        self._first_input = options[0].name
        self._chosen: dict[str, list[SeriesRow]] = {}
        for row in chosen:
            self._chosen.setdefault(name_key(row.name_in_file), []).append(row)
        self._rows: dict[tuple[str, str, str], SeriesRow] = {}
        self._abroad: set[str] = set()

    @property
    def rows(self) -> list[SeriesRow]:
        return [*self._rows.values()]

    def require_known_roles(self) -> None:
        for row in (row for rows in self._chosen.values() for row in rows):
            if row.role and not any(is_same(row.role, role) for role in self._roles):
                raise RoleQuestion(
                    f'"{row.role}" is not one of: {listed(self._roles, 20)}.',
                    None,
                    [row.name or row.name_in_file],
                )

    def enter(self, found: SeriesRow, holds: FileOption) -> str | None:
        """List a series, and give the name to use for it; None if it is left out."""
        key = (holds.name, found.path, name_key(found.name_in_file))
        if (row := self._rows.get(key)) is None:
            choice = self._choice_for(found)
            name = tidy(choice.name) or found.name or found.name_in_file
            is_out = choice.is_left_out or (not holds.role and self._has_left(name))
            taken_as = LEFT_OUT if is_out else holds.role
            row = replace(found, name=name, name_used=name, role=choice.role, taken_as=taken_as)
        else:
            # Another month's file of the same series.
            first = min(filter(None, (row.first, found.first)), default="")
            row = replace(row, first=first, last=max(row.last, found.last))
        self._rows[key] = row
        return None if row.taken_as == LEFT_OUT else row.name

    def leave_abroad(self, banks: Iterable[str]) -> None:
        """Banks of other countries than the chosen one are left out of the other tables too."""
        self._abroad |= set(map(name_key, banks))

    def forget(self, input_name: str) -> None:
        self._rows = {key: row for key, row in self._rows.items() if key[0] != input_name}

    def stated(self, role: str) -> list[str]:
        return [*dict.fromkeys(row.name for row in self.rows if is_same(row.role, role))]

    def name_for(self, typed: str) -> str:
        """A flag may give a series by its name in the file."""
        by_file = {name_key(row.name_in_file): row.name for row in self.rows}
        is_in_use = any(name_key(row.name) == name_key(typed) for row in self.rows)
        return typed if is_in_use else by_file.get(name_key(typed), typed)

    def is_listed(self, name: str) -> bool:
        """Whether the first input has this series, or comes from the workbook and may have it."""
        firsts = [row.name for (holds, *_), row in self._rows.items() if holds == self._first_input]
        return not firsts or name_key(name) in map(name_key, firsts)

    def has_role(self, name: str) -> bool:
        return any(row.role and not row.is_left_out for row in self.rows if row.name == name)

    def take(self, name: str, taken_as: str, *, stating: str = "") -> None:
        for key, row in self._rows.items():
            if name_key(row.name) == name_key(name) and row.taken_as != LEFT_OUT:
                self._rows[key] = replace(row, taken_as=taken_as, role=stating or row.role)

    def _choice_for(self, found: SeriesRow) -> SeriesRow:
        """Its own row; or, as its file's path may have been edited, one of the same name."""
        alike = self._chosen.get(name_key(found.name_in_file), [])
        same_input = [row for row in alike if row.holds == found.holds]
        own = [row for row in same_input if row.path == found.path]
        moved = [row for row in alike if row.path == found.path or not row.path]
        return next(iter(own or same_input or moved), found)

    def _has_left(self, name: str) -> bool:
        """A bank that is left out of the first input takes its other figures with it."""
        fates = {
            row.taken_as == LEFT_OUT
            for (holds, *_), row in self._rows.items()
            if holds == self._first_input and name_key(row.name) == name_key(name)
        }
        return fates == {True} or (not fates and name_key(name) in self._abroad)
