"""Chooses among the code pages of Latin scripts, and asks when a text may not be Western.

Nearly any byte is a letter in each of these pages, so only the spelling tells them apart.
"""

import re

from xlrisk.reading.options import ENCODINGS
from xlrisk.reading.questions import Question

# What Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" write in Western Europe.
_WESTERN_PAGES = ("cp1252", "mac-roman", "cp850")
_WESTERN_SIGNS = frozenset("éèêëàâäáãçîïíôöóõùûüúñßåøæœÉÄÖÜ€£°’–\xa0")
# The letters beyond a to z of the languages that use each of the other pages.
_TURKISH = "çğıöşüâîû"
_CENTRAL = "áäčďéěíĺľňóôŕřšťúůýžąćęłńśźżöőüűăâîşţđ"
_RIVALS = {"cp1254": _TURKISH, "cp1250": _CENTRAL, "cp1257": "ąčęėįšųūžāēģīķļņõäöü"}
_RIVALS |= {"cp857": _TURKISH, "cp852": _CENTRAL}

_WORD = re.compile(rb"[A-Za-z\x80-\xff]{2,}")
# Slavic letters as cp1252 shows them, which would otherwise count for the Macintosh's ö, û and å.
_SLAVIC_SIGNS = re.compile(
    r"[šž](?=[aeiouáéíýkt])|(?<=[aeiouáéíý])[šž]|\bŠ[a-z]|\bŽ[aeiou]|\bŒ[a-z]|ý"
)
# Where no Western language puts a letter, with the letter that it then stands for.
_OUT_OF_PLACE = (
    r"[ðþý]",  # ğ, ş and ı; only Icelandic has them
    r"è(?!([^aeiouyájk]{1,3}|[gq]u)(e|ia)|s?\b)|[aeiou]è\b",  # č
    r"ê(?![tnmlvpq]|ch|s\b)",  # ę
    r"[aeiouáéí](ø(?![ey])|æ)|[øæ][aáíìé]|øi|ø.*[áíšž]|[áíšž].*ø|ïa",  # ř, ć and ď
    r"[ìòù]\w|[^dslu]ì|ñ(?![aeiouáéíóú])",  # ě, ň, ů and ń
    r"õ(?!e)|(?<!o)û(?![rt])|(?<!h)ã(?![oes])",  # ő, ű and ă
    r"œ(?![uid])|ÿ\w|\wº\w\w|\bº\w|\wª\w|\bª\w",  # ś, ź and ş
    r"[^\Waeiou]ë|ç[^\Waouãõ]|î(?![lmnt])|â([jkv]|\b)",  # the Baltic ė, ē, ī and ā
)
_NOT_WESTERN = re.compile("|".join(_OUT_OF_PLACE))
_LETTER, _SIGN = r"[^\W\d_³¹¼¾]", r"[^\w\s’‘´`“”«»–—…·°®™€]|[³¹¼¾]"
_SIGN_IN_A_WORD = re.compile(
    rf"{_LETTER}({_SIGN}){_LETTER}|^[£¥¯¼³]{_LETTER}{{3}}|{_LETTER}{{3}}[¿¥¼¾³¹]"
    r"|[a-z][À-ÖØ-ÞŒŸ][a-z]|[\u2500-\u25ff\ufffd]"
)


def latin_page(text: bytes, source: str) -> str:
    """The Western page that suits the text, unless a word makes more sense in another page."""
    page = max(_WESTERN_PAGES, key=lambda one: _signs_of_sense(text, one))
    words = [word for word in dict.fromkeys(_WORD.findall(text)) if not word.isascii()]
    for word in words:
        shown = word.decode(page, errors="replace")
        if _is_misspelt(shown) and (rivals := _rival_readings(word, shown)):
            others = "; ".join(
                f'"{own}" in {one} ({ENCODINGS[one]})' for own, one in rivals.items()
            )
            raise Question(
                f"{source} does not say which code page it is in. One word reads {others}; or "
                f'"{shown}" in {page} ({ENCODINGS[page]}). Which page is right?',
                "encoding",
                dict.fromkeys([*rivals.values(), page, *ENCODINGS]),
            )
    return page


def _signs_of_sense(content: bytes, page: str) -> int:
    if "\ufffd" in (text := content.decode(page, errors="replace")):
        return 0
    slavic = _SLAVIC_SIGNS.findall(text) if page == "cp1252" else ()
    return sum(map(text.count, _WESTERN_SIGNS)) + len(slavic)


def _is_misspelt(word: str) -> bool:
    """Whether it breaks the spelling of every Western language."""
    return bool(_SIGN_IN_A_WORD.search(word) or _NOT_WESTERN.search(word.lower()))


def _rival_readings(word: bytes, shown: str) -> dict[str, str]:
    """Each other way to read the word in one page's own letters, with the first such page."""
    readings: dict[str, str] = {}
    for page, letters in _RIVALS.items():
        own = word.decode(page, errors="replace")
        if own != shown and all(c.isascii() or c.lower()[0] in letters + "i" for c in own):
            readings.setdefault(own, page)
    return readings
