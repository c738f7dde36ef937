"""How every template looks: colours, cell styles and number formats."""

import colorsys
import re
from typing import Any, Literal, TypeAlias

INK = "#1F3552"
GREY = "#6B7280"
RULE = "#D5DAE1"
RED = "#B42318"
BAR, ACCENT, MUTED = "#5B7FA6", "#D55E00", "#C3C9D2"
MOST_COLOURED_LINES = 6

PERCENT = "0.00%"
WHOLE_PERCENT = "0%"
DECIMAL = "0.0000"
ESTIMATED_CHANCE = '[<0.005]"<1%";[>=0.995]">99%";0%'
SHORT = "0.00"
WHOLE = "#,##0"
MONEY = "#,##0.00"
SCIENTIFIC = "0.00E+00"
DATE = "yyyy-mm-dd"
TEXT = "@"

Tone: TypeAlias = Literal["good", "warning", "bad"]
Heat: TypeAlias = Literal["signed", "high", "low"]

TONES: dict[Tone, dict[str, str]] = {
    "good": {"bg_color": "#E3F2E1", "font_color": "#1B5E20"},
    "warning": {"bg_color": "#FFF1CC", "font_color": "#7A4B00"},
    "bad": {"bg_color": "#FBDAD5", "font_color": RED},
}
# Red beside a bank's name would read as a verdict on its health.
_HOT, _ABOVE_ZERO = "#8DB0D9", "#F3BE8B"
HEATS: dict[Heat, dict[str, Any]] = {
    "signed": {
        "type": "3_color_scale",
        **{"min_color": _HOT, "mid_color": "#FFFFFF", "max_color": _ABOVE_ZERO},
        **{"min_type": "formula", "mid_type": "num", "mid_value": 0, "max_type": "formula"},
    },
    "high": {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": _HOT},
    "low": {"type": "2_color_scale", "min_color": _HOT, "max_color": "#FFFFFF"},
}

_PROSE = {"text_wrap": True, "valign": "top"}
_CELL = {"bottom": 1, "bottom_color": RULE, "valign": "vcenter"}
_TYPED = {"bg_color": "#FFF9DB", "font_color": "#0B4FBF"}
# Each is inked, or aligned to the top or the middle: the buttons know xlrisk's cells by that.
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 17, "font_color": INK, "valign": "vcenter"},
    "heading": {"bold": True, "font_size": 12, "font_color": INK},
    "text": _PROSE,
    "outcome": {**_PROSE, "valign": "vcenter", "indent": 1},
    "asking": {**_PROSE, **TONES["bad"], "bold": True, "valign": "vcenter", "indent": 1},
    "note": {**_PROSE, "font_color": "#4B5563"},
    "subtitle": {**_PROSE, "font_color": INK, "font_size": 12},
    "notice": {**_PROSE, "font_color": TONES["warning"]["font_color"], "bold": True},
    "verdict": {**_PROSE, "align": "left", "indent": 1},
    "commentary": {**_PROSE, "border": 1, "border_color": MUTED, "align": "left", "indent": 1},
    "finding": {**_PROSE, "font_size": 13, "bg_color": "#EAF0F7", "valign": "vcenter", "indent": 1},
    "banner": {**_PROSE, **TONES["warning"], "bold": True, "valign": "vcenter", "indent": 1},
    "remark": {**_PROSE, **TONES["warning"], "valign": "vcenter", "indent": 1},
    "header": {
        **{"bold": True, "font_color": "#FFFFFF", "bg_color": INK},
        **{"text_wrap": True, "valign": "vcenter"},
    },
    "cell": _CELL,
    "kept": {**_CELL, "align": "left", "indent": 1},
    "input": {**_CELL, **_TYPED, "right": 1, "right_color": RULE},
    "question": {**_CELL, **TONES["bad"], "bold": True},
    "answer": {**_TYPED, "valign": "vcenter", "border": 2, "border_color": RED},
}
TABLE_STYLES = ("cell", "input", "header", "question", "answer")

# Distinct to most colour-blind readers too.
_PALETTE = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#5B3794", "#7A7A7A"),
    *("#8C510A", "#A6B727"),
)


def decimals(number_format: str) -> int | None:
    """The digits that a format shows after the point; None for text, dates and "General"."""
    plain = next((one for one in number_format.split(";") if not one.startswith("[")), "")
    digits = re.search(r"0(?:\.(0+))?", plain)
    return None if digits is None else len(digits[1] or "")


def of_change(number_format: str) -> str:
    """With a sign. The change in a percentage is a number of points."""
    places = decimals(number_format)
    digits = "General" if places is None else f"#,##0.{'0' * places}".rstrip(".")
    digits += '" points"' if "%" in number_format else ""
    return f"+{digits};-{digits};{digits}"


def colour(position: int) -> str:
    """The colour of the series at this position, the same in every chart."""
    if position < len(_PALETTE):
        return _PALETTE[position]
    hue = position * 0.618 % 1
    channels = colorsys.hls_to_rgb(hue, (0.3, 0.45, 0.6)[position % 3], 0.6)
    return "#" + "".join(f"{round(channel * 255):02X}" for channel in channels)
