"""What a report is made of, before it takes a form. Every text is final, and in its language."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from babel import Locale

Role: TypeAlias = Literal["body", "finding", "caveat", "note", "commentary", "bullet"]
SheetCells: TypeAlias = Mapping[str, Mapping[tuple[int, int], Any]]
"""Values by sheet, and then by row and column from 0."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    """A line break in it starts a new paragraph."""
    role: Role = "body"


@dataclass(frozen=True)
class Cell:
    text: str
    align: Literal["left", "right"] = "left"
    fill: str = ""
    """As in "#8DB0D9"."""


@dataclass(frozen=True)
class Table:
    caption: str
    """Without its number. Blank for a table that continues the one before it."""
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    """Each starts with its label."""


@dataclass(frozen=True)
class Figure:
    caption: str
    """Without its number. It takes the place of the chart's own title."""
    draw: Callable[[Any, int, int], Any]
    """Gives an XlsxWriter chart, for a workbook and a width and height in pixels."""
    cells: SheetCells
    """All that the chart may refer to, and much that must not get into the report."""
    bars: float = 0
    """How many horizontal bars it needs the height for."""
    is_map: bool = False
    """Whether it names its points, as a network does, and so needs more height than a line."""


Block: TypeAlias = Heading | Paragraph | Table | Figure


@dataclass(frozen=True)
class Labels:
    """The words that the document adds itself, with places for Word's own fields."""

    table: str = "Table {number}. {caption}"
    figure: str = "Figure {number}. {caption}"
    page: str = "Page {page} of {pages}"


@dataclass(frozen=True)
class Report:
    title: str
    subtitles: Sequence[str]
    """Lines under the title, such as the institution and the date."""
    blocks: Sequence[Block]
    locale: Locale
    labels: Labels
    has_cover: bool = False
    """Whether the title has a page to itself."""
