"""Looks up a document's styles by name, since their ids depend on the language of Word."""

import re
from dataclasses import dataclass

from xlrisk_workbooks.word.markup import Element, first, select, tag

LEAST_POINTS = 10


@dataclass(frozen=True)
class Font:
    name: str
    points: float


class StyleSheet:
    def __init__(self, styles: Element, theme: Element) -> None:
        self.root, self._theme = styles, theme
        self._by_name: dict[str, Element] = {}
        self._by_id: dict[str, Element] = {}
        for style in select(styles, "w:style[@w:styleId and w:name/@w:val]"):
            self._index(style)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._by_name

    def id_of(self, name: str) -> str:
        return self._by_name[name.lower()].get(tag("w:styleId"))

    def free_id(self, name: str) -> str:
        wanted = style_id_for(name)
        while wanted in self._by_id:
            wanted += "0"
        return wanted

    def add(self, style: Element) -> None:
        self.root.append(style)
        self._index(style)

    def inherited(self, name: str, path: str) -> Element:
        """Gives what `path` finds in a style, in those it is based on, or in the defaults."""
        style, seen = self._by_name.get(name.lower()), []
        while style is not None and style not in seen:
            if (found := first(style, path)) is not None:
                return found
            seen.append(style)
            style = self._by_id.get(first(style, "w:basedOn/@w:val"))
        return first(self.root, f"w:docDefaults/*/{path}")

    def font_of(self, name: str) -> Font:
        fonts = self.inherited(name, "w:rPr/w:rFonts[@w:ascii or @w:asciiTheme]")
        typeface = None
        if fonts is not None:
            typeface = fonts.get(tag("w:ascii"))
            if role := fonts.get(tag("w:asciiTheme")):
                scheme = "majorFont" if role.startswith("major") else "minorFont"
                typeface = first(self._theme, f".//a:{scheme}/a:latin/@typeface")
        points = _points(self.inherited(name, "w:rPr/w:sz/@w:val") or "")
        # Word falls back on this font when a document names none.
        return Font(str(typeface or "Times New Roman"), max(points, LEAST_POINTS))

    def _index(self, style: Element) -> None:
        self._by_name.setdefault(first(style, "w:name/@w:val").lower(), style)
        self._by_id.setdefault(style.get(tag("w:styleId")), style)


def style_id_for(name: str) -> str:
    return name.title().replace(" ", "")


def enlarge_small_text(root: Element) -> None:
    for size in select(root, ".//w:rPr/w:sz | .//w:rPr/w:szCs"):
        if _points(size.get(tag("w:val"), "")) < LEAST_POINTS:
            size.set(tag("w:val"), str(2 * LEAST_POINTS))


def _points(size: str) -> float:
    """A size is in half points, unless it names its unit. Gives 0 for one that cannot be read."""
    stated = re.fullmatch(r"(\d{1,4}(?:\.\d+)?)(pt)?", size)
    return float(stated[1]) / (1 if stated[2] else 2) if stated else 0
