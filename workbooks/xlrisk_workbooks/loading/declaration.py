"""A study's inputs. Each gets its place on Sources, and its flag in `xlrisk new`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias, TypeVar

from xlrisk.reading import Holds
from xlrisk.roles.declaration import Role

PRICES = "prices"


@dataclass(frozen=True)
class FileOption:
    """Files of one kind. The study's first takes those that no other's name marks."""

    name: str
    """Saved workbooks depend on it."""
    help: str
    keywords: str | None = ""
    """A pattern of whole words that, like `name`, mark a file or sheet. None: nothing does."""
    holds: Literal["dated figures", "a list", "a workbook"] = "dated figures"
    """A list is any table without dates, such as one with a row a bank."""
    field: Holds = "figures"
    """What to take from a file that has several fields for each firm."""
    role: str = ""
    """What each series is, such as "Bank", if each becomes a column or row of the data."""
    fills: str = ""
    """The data sheet that it supplies, if that has another name."""
    is_by_bank: bool = False
    """Whether only those of its series are used that the study's first input has too."""
    is_of_one_country: bool = False
    """Whether a file that has several countries leads to a question."""
    unless: Callable[[Path, str | None], bool] | None = None
    """Whether the content of a file or sheet speaks against the name that marks it."""

    @property
    def label(self) -> str:
        return label_for(self.name)


@dataclass(frozen=True)
class RoleOption:
    """A part that one series plays, such as the market index: see `Loader.role`."""

    name: str
    role: Role

    @property
    def label(self) -> str:
        return self.role.label

    @property
    def meaning(self) -> str:
        return self.role.meaning

    @property
    def help(self) -> str:
        return f"The name of the series that is {self.meaning}, if it is not recognised."


@dataclass(frozen=True)
class TextOption:
    """Any other choice that loading needs, such as a scheme: see `Loader.choice`."""

    name: str
    help: str
    choices: tuple[str, ...] = ()
    """Empty if they depend on the files."""
    label: str = ""


Option: TypeAlias = FileOption | RoleOption | TextOption
_Kind = TypeVar("_Kind", FileOption, RoleOption, TextOption)


def of_kind(kind: type[_Kind], options: Iterable[Option]) -> list[_Kind]:
    return [option for option in options if isinstance(option, kind)]


def label_for(name: str) -> str:
    return name.replace("_", " ").capitalize()


def flag_prefix(holds: str, inputs: Iterable[FileOption]) -> str:
    """The name before an input's own reading options. The first input's are the general ones."""
    _, *others = inputs
    return next((one.name for one in others if one.label == holds), "")
