"""Puts into words the codes by which the BIS, Eurostat, the ECB and the IMF describe a series."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from xlrisk.notation.spelling import words
from xlrisk.reading.vocabulary.countries import announces_countries, code_and_name
from xlrisk.reading.vocabulary.label_headers import describes_export, is_attribute

Trait: TypeAlias = tuple[str, str]
"""The header of one of a file's descriptive columns, and a series' label in it."""

_GDP, _VOLUME = "gross domestic product", "chain linked volumes"
_ON_THE_QUARTER, _ON_THE_YEAR = "change on previous period", "change on same period"

# For each dimension, patterns of its codes with their meanings. The first that fits decides.
_MEANINGS: dict[str, dict[str, str]] = {
    "tc borrowers|borrowing sector": {
        "p|private.*": "credit to the private sector",
        "h|households.*": "credit to households",
        "n|non financial corp.*": "credit to corporations",
        "g|general gov.*": "credit to government",
        "c|non financial sector": "credit to the private sector and government",
    },
    "tc lenders": {"b": "from banks"},
    "tc adjust": {"u": "unadjusted"},
    "unit type": {"770": "percent of GDP", "usd": "US dollars"},
    "na item|sto|transaction": {"b1gq": _GDP},
    "s adj|adjustment": {"nsa|n|ca|w": "unadjusted"},
    "prices": {"lr?": _VOLUME, "v": "current prices, each quarter", "d": "deflator"},
    "transformation": {"g1": _ON_THE_QUARTER, "gy": _ON_THE_YEAR, "ga": "change annualised"},
    "unit": {
        r"\w+ (\w+ )*hab": "per capita",
        "clv pch pre": f"{_VOLUME} {_ON_THE_QUARTER}",
        "clv pch sm": f"{_VOLUME} {_ON_THE_YEAR}",
        "clv pch ann": f"{_VOLUME} change annualised",
        "clv.*": _VOLUME,
        "cp .*": "current prices, each quarter",
        "pd.*": "deflator",
        "pc gdp": "percent of GDP",
        "con .*": "contribution",
    },
    "indicator( code)?": {
        "ngdp r( sa)? xdc": f"{_GDP} real",
        "ngdp r nsa xdc": f"{_GDP} real unadjusted",
        "ngdp( n?sa)? xdc": f"{_GDP} nominal",
    },
}
# The BIS's file of gaps speaks of gaps on every row, so this one dimension must stand alone.
_KIND_OF_GAP = re.compile("cg dtype|credit gap data type")
_KINDS = {"a|.*actual data": "credit to GDP", "b|.*hp filter": "BIS trend", "c|.*gaps.*": "BIS gap"}
_KEYS = {
    re.compile(r"Q[:.](\w\w)[:.](P)[:.](A)[:.]([ABC])"): ("CG_DTYPE",),
    re.compile(r"Q[:.](\w\w)[:.]([CGHNP])[:.]([AB])[:.][MN][:.](\w{3})[:.]([AU])"): (
        "UNIT_TYPE",
        "TC_ADJUST",
    ),
}
_NO_EVIDENCE = re.compile(r"freq\w*( frequency)?|collection.*|.*\b(key|multiplier)|action")


def traits_in_key(name: str) -> list[Trait]:
    """For a series that the BIS names by its key, as in Q:SA:P:A:A."""
    for pattern, last in _KEYS.items():
        if key := pattern.fullmatch(name):
            headers = ("BORROWERS_CTY", "TC_BORROWERS", "TC_LENDERS", *last)
            return [*zip(headers, key.groups(), strict=True)]
    return []


def freds_traits(corner: str, name: str) -> list[Trait]:
    """FRED's series called GDP is nominal and at an annual rate, which its file does not say."""
    is_freds_gdp = corner in ("observation_date", "DATE") and re.fullmatch(r"GDP(_\w{3})?", name)
    return [("Unit", "nominal, at an annual rate")] if is_freds_gdp else []


def in_words(traits: Iterable[Trait]) -> str:
    """What a series measures, as far as its traits tell. Its country is no part of that."""
    said = []
    for header, label in traits:
        dimension, parts = words(code_and_name(header)[0]), code_and_name(label)
        if _KIND_OF_GAP.fullmatch(dimension) and (kind := _meaning(_KINDS, parts[0])):
            return kind
        if _is_evidence(header, dimension):
            known = (one for of, one in _MEANINGS.items() if re.fullmatch(of, dimension))
            said.append(_meaning(next(known, {}), parts[0]) or parts[-1])
    # A code whose meaning is not known tells nothing.
    telling = (text for text in said if re.search(r"%|[^\W\d]{3}", text) and ":" not in text[:4])
    return "; ".join({text.lower(): text for text in telling}.values())


def _meaning(meanings: dict[str, str], code: str) -> str:
    return next((text for of, text in meanings.items() if re.fullmatch(of, words(code))), "")


def _is_evidence(header: str, dimension: str) -> bool:
    is_of_export = is_attribute(dimension) and not dimension.startswith(("unit", "uom"))
    is_other = announces_countries(header) or describes_export(dimension)
    return not (is_of_export or is_other or _NO_EVIDENCE.fullmatch(dimension))
