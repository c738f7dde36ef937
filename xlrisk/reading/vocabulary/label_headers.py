"""Tells from a header whether a column holds names, codes, countries or attributes."""

import re

from xlrisk.notation.spelling import words
from xlrisk.reading.vocabulary.vendor_terms import spellings_of, vocabulary

_TICKERS = vocabulary("ticker tickers symbol symbole tic ric mnémo mnémonique الرمز رمز")
_NAMES = vocabulary(
    "name nom libellé instrument security company société bank banque firm stock valeur titre "
    "indice index series série emetteur issuer action الشركة اسم "
    "entity entité institution établissement fund fonds asset share "
    "comnam conm stknme 名称 证券简称 股票名称 銘柄名 종목명"
)
_IDENTIFIERS = vocabulary(
    "isin permno lpermno gvkey cusip ncusip sedol secid permid figi wkn valor dscd infocode stkcd "
    "rssd lei 代码 股票代码 证券代码 コード 銘柄コード 종목코드"
)
_CODES = vocabulary("code id código codice kod код")
# Best first: a ticker is steadier than a name.
_NAME_WORDS = (_TICKERS, _NAMES, _IDENTIFIERS | _CODES)
_CLASSES = vocabulary(
    "type class classe category currency devise exchange market sector secteur industry status"
)
_INDICATORS = vocabulary(
    "indicator indicators indicateur indikator indicador series série variable measure subject "
    "item field concept indic"
)
_PLACES = vocabulary("country pays land país area geo location economy region")
_ATTRIBUTE = re.compile(
    r"(?:unit mult|obs (?!value)|time format|base per|unit index base|structure|dataflow).*"
    r"|decimals|coordinate|status|terminated|vector|dguid|footnotes?|flags?|flag codes"
    r"|fyearq?|fqtr|fyr|permco|iid|(?:uom|scalar|unit|power ?code|reference period)(?: id| code)?"
)
_DETAIL = re.compile(
    r"(?:data )?sources?|quelle|as (?:of|at)|(?:start|end)(?: date)?|from|to|frequency|frequence"
    r"|(?:last )?(?:updated?|exported|downloaded|created)(?: on)?|mise a jour|notes?"
)
# What an exchange writes where a name might be: the kind of security, or its trading segment.
_KINDS = vocabulary("eq be bz bl sm st equity equities stock share shares common ordinary action")


def _words_of(header: str) -> list[str]:
    return spellings_of(header)[-1].split()


def name_rank(header: str) -> int | None:
    """How well a header announces a column of firms' names; 0 is best."""
    found = _words_of(header)
    if len(found) > 3 or is_attribute(header):
        return None
    ranks = (rank for rank, known in enumerate(_NAME_WORDS) if not known.isdisjoint(found))
    rank = next(ranks, None)
    return rank if rank == 0 or _CLASSES.isdisjoint(found) else None


def announces_firms(header: str) -> bool:
    is_other = announces_indicators(header) or announces_places(header)
    return name_rank(header) is not None and not is_other


def describes_series(header: str) -> bool:
    """Whether a label such as "Currency" or "Unit" announces a trait of each series."""
    found = _words_of(header)
    return is_attribute(header) or (0 < len(found) <= 2 and found[0] in _CLASSES)


def describes_export(header: str) -> bool:
    """Whether a label such as "Source" or "As of" announces a detail of the whole table."""
    return _DETAIL.fullmatch(words(header)) is not None


def announces_codes(header: str) -> bool:
    """Whether a header's column may name firms by number, as Tadawul does."""
    coded = _TICKERS | _IDENTIFIERS | _CODES
    return name_rank(header) is not None and not coded.isdisjoint(_words_of(header))


def announces_identity(header: str) -> bool:
    """Whether a header's codes stay with a firm when its ticker changes, as a PERMNO does."""
    found = set(_words_of(header))
    is_firms_code = bool(found & _CODES) and found <= _CODES | _NAMES - _INDICATORS
    return bool(found & _IDENTIFIERS) or is_firms_code


def announces_indicators(header: str) -> bool:
    return len(found := _words_of(header)) <= 4 and not _INDICATORS.isdisjoint(found)


def announces_places(header: str) -> bool:
    return len(found := _words_of(header)) <= 4 and not _PLACES.isdisjoint(found)


def is_attribute(header: str) -> bool:
    """Whether a column describes the figures beside it, as a portal's UNIT_MULT does."""
    return _ATTRIBUTE.fullmatch(words(header)) is not None


def is_observation(header: str) -> bool:
    """Whether it is the one column of figures in a statistical portal's table."""
    return words(header).startswith(("obs value", "observation value"))


def are_kinds_of_security(header: str, labels: set[str]) -> bool:
    """Whether a column that seems to hold names holds only "EQ" or "Equity"."""
    is_weak = name_rank(header) != 0 and "name" not in _words_of(header)
    return is_weak and bool(labels) and set(map(words, labels)) <= _KINDS
