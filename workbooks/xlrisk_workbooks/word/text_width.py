"""Estimates how wide a text is, a little on the generous side, without opening any font."""

import math
import unicodedata

from xlrisk_workbooks.word.style_sheet import Font

# Calibri's widths as shares of the type size, each rounded up.
_WIDTHS = {
    letter: width
    for letters, width in {
        " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}'’ijl": 0.24,
        ".,:;I": 0.27,
        "-()[]!Jfrt": 0.35,
        "/Lcszx": 0.44,
        "0123456789+−–<>=$€£EFSTYZaegkvy": 0.51,
        "BCKPRXbdhnopqu": 0.55,
        "ADGHNOQUV": 0.67,
        "%&w": 0.72,
        "MWm@": 0.89,
    }.items()
    for letter in letters
}
_OTHER_LETTER, _OTHER_SIGN = 0.66, 1.0
_BOLD = 1.04
_WIDER_THAN_CALIBRI = {
    **dict.fromkeys(("calibri", "calibri light", "carlito"), 1.0),
    **dict.fromkeys(("times new roman", "liberation serif", "garamond"), 1.1),
    **dict.fromkeys(("arial", "helvetica", "liberation sans", "aptos", "cambria"), 1.16),
    **dict.fromkeys(("segoe ui", "tahoma", "trebuchet ms"), 1.2),
}
_AS_WIDE_AS_VERDANA = 1.35


def text_width(text: str, font: Font, *, bold: bool = False) -> float:
    """In twips, on one line."""
    letters = unicodedata.normalize("NFD", text)
    ems = sum(_WIDTHS.get(letter) or _rare_width(letter) for letter in letters)
    widening = _WIDER_THAN_CALIBRI.get(font.name.lower(), _AS_WIDE_AS_VERDANA)
    return ems * font.points * 20 * widening * (_BOLD if bold else 1)


def wrapped(text: str, font: Font, width: float, *, bold: bool = False) -> list[str]:
    """Gives the lines that a text takes in this width. It breaks only at plain spaces."""
    space = text_width(" ", font, bold=bold)
    lines: list[list[str]] = []
    used = math.inf
    for word in text.split(" "):
        length = text_width(word, font, bold=bold)
        used += space + length
        if used > width + 1:
            lines.append([])
            used = length
        lines[-1].append(word)
    return [*map(" ".join, lines)]


def width_on_lines(text: str, font: Font, lines: int, *, bold: bool = False) -> float:
    """Gives about the least width in which a text takes no more than this many lines."""
    words = [text_width(word, font, bold=bold) for word in text.split(" ")]
    width = max(*words, text_width(text, font, bold=bold) / lines)
    while len(wrapped(text, font, width, bold=bold)) > lines:
        width *= 1.03
    return width


def _rare_width(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    is_narrow = letter.isalpha() and unicodedata.east_asian_width(letter) not in "WF"
    return _OTHER_LETTER if is_narrow else _OTHER_SIGN
