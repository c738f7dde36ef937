"""Excel's number formats in the report's language, and the text that a cell shows with one."""

import operator
import re
from datetime import timedelta
from decimal import ROUND_HALF_UP, Context, Decimal

from xlrisk.notation.dates import SERIAL_EPOCH
from xlrisk.notation.wording import tr
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language
from xlrisk_workbooks.language.conventions import before_percent, date_pattern, with_local_signs
from xlrisk_workbooks.language.office_locales import format_prefix

POINTS = tr(" points", "after the change in a percentage")

_ISO_DAY, _ISO_MONTH = "yyyy-mm-dd", "yyyy-mm"
_DATE_CODES = {"d": "dd", "M": "mm", "y": "yyyy"}
_QUOTED = re.compile(r'("[^"]*")')
_SECTION = re.compile(r'(?:"[^"]*"|[^;"])*')
_CONDITION = re.compile(r"\[([<>=]+)(-?[\d.]+)\]")
_DIGITS = re.compile(r"General|@|[#0][#0,]*(?:\.([0#]+))?(E\+0+)?")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_GENERAL_DIGITS = 10
_EVERY_DIGIT = Context(prec=700)


def local_format(number_format: str) -> str:
    """For a cell or an axis. A format that starts with a condition takes no locale."""
    language, local = current_language(), _in_local_words(number_format)
    has_digits = "0" in number_format or number_format == "General"
    if language is ENGLISH or not has_digits or number_format[0] in "[;":
        return local
    return format_prefix(language.locale) + local


def _in_local_words(number_format: str) -> str:
    language = current_language()
    if language is ENGLISH:
        return number_format
    if number_format in (_ISO_DAY, _ISO_MONTH):
        return _local_date_format(has_day=number_format == _ISO_DAY)
    space = before_percent()
    pieces = _QUOTED.split(number_format.replace(f'"{POINTS}"', f'"{language.text(POINTS)}"'))
    return "".join(
        piece.replace("%", f"{space}%" if piece.startswith('"') or not space else f'"{space}"%')
        for piece in pieces
    )


def shown(number: float, number_format: str) -> str:
    """The text of a cell with this English format, for the formats that templates use."""
    if "yy" in number_format:
        return _date_shown(number, _in_local_words(number_format))
    section, has_sign = _section_for(number, _in_local_words(number_format))
    pieces = _QUOTED.split(section)
    scaled = abs(number) * (100 if any("%" in piece for piece in pieces[::2]) else 1)
    figures = []

    def figure(digits: re.Match[str]) -> str:
        figures.append(_figure(scaled, digits))
        return with_local_signs(figures[-1])

    text = "".join(
        piece[1:-1] if at % 2 else _DIGITS.sub(figure, piece) for at, piece in enumerate(pieces)
    )
    is_negative = number < 0 and not has_sign and any(one.strip("0.,") for one in figures)
    return f"-{text}" if is_negative else text


def rounded(number: float, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """As a spreadsheet rounds: from the 15 digits that it shows."""
    return Decimal(f"{number:.15g}").quantize(Decimal(1).scaleb(-digits), rounding, _EVERY_DIGIT)


def _local_date_format(*, has_day: bool) -> str:
    pieces = date_pattern("short")
    codes = [_DATE_CODES[field] for field, _ in pieces if field and (has_day or field != "d")]
    # A bare slash would become the separator of the reader's own dates.
    return f"\\{next(text for _, text in pieces if text)[0]}".join(codes)


def _date_shown(serial: float, number_format: str) -> str:
    pattern = number_format.replace("\\", "")
    for code, field in (("yyyy", "%Y"), ("mm", "%m"), ("dd", "%d")):
        pattern = pattern.replace(code, field)
    return (SERIAL_EPOCH + timedelta(serial)).strftime(pattern)


def _section_for(number: float, number_format: str) -> tuple[str, bool]:
    """The section that applies, and whether it writes a negative number's sign itself."""
    sections = [one for one in _SECTION.findall(number_format) if one]
    if _CONDITION.match(number_format):
        for section in sections:
            condition = _CONDITION.match(section)
            if not condition or _TESTS[condition[1]](number, float(condition[2])):
                return _CONDITION.sub("", section), False
    if number < 0 and len(sections) > 1:
        return sections[1], True
    return sections[2 if number == 0 and len(sections) > 2 else 0], False


def _figure(size: float, digits: re.Match[str]) -> str:
    if digits[0] in ("General", "@"):
        return f"{size:.{_GENERAL_DIGITS}G}"
    decimals = digits[1] or ""
    if digits[2]:
        return f"{size:.{len(decimals)}E}"
    text = format(rounded(size, len(decimals)), ",f" if "," in digits[0] else "f")
    for _ in range(decimals.count("#")):
        text = text.removesuffix("0")
    return text.removesuffix(".")
