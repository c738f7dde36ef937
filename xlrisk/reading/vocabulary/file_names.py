"""Finds the firm's name within the name that a vendor gives to a download."""

import re
from pathlib import Path

import pandas as pd

from xlrisk.notation.date_spellings import spelling_of
from xlrisk.notation.date_words import MONTHS
from xlrisk.notation.spelling import folded, tidy

_VENDOR_WORDS = (
    # Investing.com, in its languages
    r"(?:stock price |etf stock price |bond yield )?(?:historical (?:data|prices|rates)|history)",
    r"(?:donn[ée]es historiques|historique(?: des cours)?|cours historiques)",
    r"(?:historische (?:daten|data|kurse)|datos hist[óo]ricos(?: del?)?|dados hist[óo]ricos)",
    r"(?:dati storici|dane historyczne(?: dla)?|ge[çc]mi[şs] verileri|data historis)",
    r"(?:البيانات التاريخية(?: ل ?ـ?)?|بيانات تاريخية)",
    r"(?:прошлые данные|历史数据|過去データ|과거 데이터)",
    # Refinitiv, Nasdaq, Euronext, MarketWatch and others
    r"(?:price history|historical ?(?:data|prices?|quotes)|download data|quote chart)",
)
_VENDOR = "|".join(_VENDOR_WORDS).replace(" ", "[ _-]")
_COPY = r"(?: ?\(\d+\)| - cop(?:y|ie))*"
_SUFFIX = re.compile(rf"(?:^|[ _-]+)(?:{_VENDOR})[\d _-]*{_COPY}$", re.IGNORECASE)
_PREFIX = re.compile(rf"(?:{_VENDOR})[ _-]+(.*?){_COPY}", re.IGNORECASE)
_STOOQ = re.compile(rf"([\^a-z0-9]+)(?:_(?:us|uk|de|jp|hk|hu|f))?_[dwmqy]{_COPY}")
_NSE = re.compile(rf"Quote-Equity-(.+?)-(?:EQ|BE|BZ|SM|ALL)(?:-[-\dto]+)?{_COPY}", re.IGNORECASE)
_PART = re.compile(r"(?: ?\(\d+\)| - cop(?:y|ie)|[ _-]+(?:part|page) ?\d+)+$", re.IGNORECASE)
_NO_FIRM = re.compile(
    rf"(?:{_VENDOR}|data|export|download|table|prices?|quotes?|cours|book|chart|report)?[\d _-]*",
    re.IGNORECASE,
)
_PIECE = re.compile(r"[^\s_()-]+")
_LINKS = frozenset({"to", "from", "au", "du", "a", "bis"})
_LONGEST_SPAN = 8
_SLACK = pd.Timedelta(days=7)


def series_name(file: Path, days: pd.DatetimeIndex | None = None) -> str:
    """The name less the vendor's words: ATW for "ATW Historical Data (1).csv".

    Given the file's dates, also less the period that it covers.
    """
    stem = tidy(file.stem)
    if found := _NSE.fullmatch(stem):
        return found[1]
    if days is not None:
        stem = without_period(stem, days) or (stem if stem.isdigit() or stem.isalpha() else "")
        # "ALD/2024-01.csv"
        stem = stem or file.absolute().parent.name or file.stem
    name = _SUFFIX.sub("", stem)
    if name == stem and (found := _PREFIX.fullmatch(stem) or _STOOQ.fullmatch(stem)):
        name = found[1]
    return name or stem


def without_part_mark(name: str) -> str:
    """ALD for "ALD (2)"; but "data (2)" may be any firm."""
    whole = _PART.sub("", name)
    return name if _NO_FIRM.fullmatch(whole) and not whole.isdigit() else whole


def without_period(name: str, days: pd.DatetimeIndex) -> str:
    """ALD for "ALD Feb-2024" if the dates are of that month, so that "Russell 2000" stays whole."""
    whole = _PART.sub("", name)
    pieces = list(_PIECE.finditer(whole))
    texts = [piece[0] for piece in pieces]
    for count in range(min(len(pieces), _LONGEST_SPAN) if len(days) else 0, 0, -1):
        if _covers(texts[-count:], days):
            return whole[: pieces[-count].start()].rstrip(" _-(")
        if _covers(texts[:count], days) and not (count == 1 and texts[0].isalpha()):
            return name[pieces[count - 1].end() :].lstrip(" _-)")
    return name


def _covers(texts: list[str], days: pd.DatetimeIndex) -> bool:
    """Whether the words are a period that the days lie in, or the day of their download."""
    texts = [text for text in texts if folded(text) not in _LINKS] if len(texts) > 2 else texts
    halves = [(texts[:cut], texts[cut:]) for cut in range(1, len(texts))]
    spans = [
        (first, last)
        for one, other in halves
        for first, _ in _spans(one, days)
        for _, last in _spans(other, days)
        if one[0].isalpha() == other[0].isalpha()
    ]
    for first, last in _spans(texts, days):
        spans.append((days[0] if first == last else first, last))
    return any(first - _SLACK <= days[0] and days[-1] <= last + _SLACK for first, last in spans)


def _spans(texts: list[str], days: pd.DatetimeIndex) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
    """The first and last day of whatever the words may stand for."""
    text = "-".join(texts)
    if folded(text) in MONTHS or re.fullmatch(r"[QqTt][1-4]", text):
        text = f"{text} {days[len(days) // 2].year}"
    elif re.fullmatch(r"\d{4}", text):
        text = f"year {text}"
    elif re.fullmatch(r"\d{6}(?:\d\d)?", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}".rstrip("-")
    if (spelling := spelling_of(text)) is None:
        return []
    ends = [pd.Timestamp.fromordinal(day) for day in spelling[:3] if day]
    return [
        (end - pd.offsets.MonthBegin(spelling.months) if spelling.months else end, end)
        for end in ends
        if end.year <= days[-1].year + 1
    ]
