"""Decodes a text file, finding its encoding unless one is given."""

import codecs
import re

from xlrisk.errors import InputError
from xlrisk.notation.dates import is_date_header
from xlrisk.reading.formats.latin_pages import latin_page
from xlrisk.reading.options import ENCODINGS
from xlrisk.reading.questions import Question

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "gb18030", "cp932", "cp949", "cp950")
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{3,}")
_AMONG_LATIN = re.compile(rb"(?<=[A-Za-z])[\x80-\xff]+|[\x80-\xff]+(?=[A-Za-z])")
_ARABIC_WORD = re.compile(r"[\u0600-\u06ff\u200c-\u200f\xa0«»–]+")
_LETTERS = re.compile(r"[^\W\d_a-zA-Z]+")


def decode(content: bytes, encoding: str | None, source: str) -> tuple[str, str]:
    """The text, and the name of the encoding that gave it."""
    encoding = encoding or _marked(content) or _unmarked(content, source)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise Question(
            f'There is no encoding called "{encoding}". '
            "Name one such as utf-8, cp1252 (Western) or cp1256 (Arabic).",
            "encoding",
            ENCODINGS,
        ) from None
    except UnicodeError as failure:
        line = content.count(b"\n", 0, getattr(failure, "start", 0)) + 1
        raise Question(
            f'{source}, row {line} is not valid {encoding} text. Save the file as "CSV UTF-8", '
            "or name its code page.",
            "encoding",
            ENCODINGS,
        ) from None
    return text.lstrip("\ufeff").rstrip("\x00\x1a"), encoding


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in _MARKED if content.startswith(mark)), None)


def _unmarked(content: bytes, source: str) -> str:
    start = content[:4000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if start.rstrip(b"\0").count(0) > 2 or start.startswith((b"%PDF", b"\x1f\x8b")):
        raise InputError(
            f"{source} is neither text nor a workbook. Give a CSV, TSV, .xlsx, .xls or .ods file."
        )
    text = content.decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - broken
    # A few bad bytes in good UTF-8 are damage, and must not turn the rest into another page.
    return "utf-8" if not broken or sound > 2 * broken else _page(content, source)


def _page(content: bytes, source: str) -> str:
    """Latin pages scatter their accents among plain letters; other scripts fill whole words."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    foreign = _FOREIGN_WORD.findall(sample)
    if not any(len(set(word)) > 2 for word in foreign):
        return latin_page(sample, source)
    for page in _OTHER_PAGES:
        opening = content[:2000].decode(page, errors="replace")
        if any(map(is_date_header, _LETTERS.findall(opening))):
            return page
    # Turkish and Czech words have three accents in a row too, which would pass for Arabic.
    is_apart = sum(map(len, foreign)) > 2 * sum(map(len, _AMONG_LATIN.findall(sample)))
    if is_apart and all(_ARABIC_WORD.fullmatch(word.decode("cp1256")) for word in foreign):
        return "cp1256"
    raise Question(
        f'{source} is in a code page that cannot be told from its text. Save it as "CSV UTF-8", '
        "or name the page, such as cp1250 (Central European), cp1251 (Cyrillic), cp1254 (Turkish) "
        "or gb18030 (Chinese).",
        "encoding",
        ENCODINGS,
    )
