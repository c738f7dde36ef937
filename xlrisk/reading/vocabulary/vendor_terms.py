"""Recognises vendors' phrases and codes for market values, liabilities and split factors."""

import re
from enum import Enum, auto
from functools import lru_cache

from xlrisk.notation.spelling import folded, words


class Term(Enum):
    RETURN_INDEX = auto()
    MARKET_VALUE = auto()
    LIABILITIES = auto()
    OTHER_AMOUNT = auto()
    DIVISOR = auto()
    """A cumulative factor by which prices are divided, as CRSP's and Compustat's are."""
    DIVIDEND_FACTOR = auto()
    """Compustat's multiplier from a price to a total return."""
    FACTOR = auto()
    """A split factor whose header does not tell which way it works."""


_PHRASES = {
    Term.RETURN_INDEX: (
        r"(?:(?:tot|total|gross|net) ){0,2}(?:return|ret) (?:in|ind|index|idx)"
        r"(?: (?:gross|net) dvds)?"
        r"|indice de (?:rendement|rentabilite)(?: total| global)?|performanceindex|adjprcwd"
    ),
    Term.MARKET_VALUE: (
        r"(?:(?:cur|current|company|historical|total) )?(?:mkt|market) ?"
        r"(?:cap|capitali[sz]ation|val|value)(?: by co| by company| of equity)?"
        r"|mkvaltq?|dlycap|mthcap|dsmvtll|total mv|capitali[sz]ation(?: boursiere)?"
        r"|valeur de marche"
        r"|marktkapitalisierung|marktwert|capitalizacion(?: bursatil)?|capitalizzazione"
        r"|总市值|時価総額|시가총액|القيمة السوقية"
    ),
    Term.LIABILITIES: (
        r"(?:tot |total )?(?:liabilities|liab2?)(?: total)?|ltq|(?:total (?:des )?)?dettes"
        r"|(?:summe |gesamt)?verbindlichkeiten|total pasivos?|负债合计|总负债|負債合計|부채총계"
        r"|(?:إجمالي )?المطلوبات"
    ),
    Term.OTHER_AMOUNT: (
        r"(?:tot|total) (?:assets?|debt|deposits|loans)|assets total|atq|ceqq|seqq|dlttq|dlcq"
        r"|(?:(?:tot|total|book|common|shareholders|stockholders) )+equity|total actif|bilanzsumme"
        r"|(?:number of |common )?shares(?: outstanding)?|shrout|csho[cq]?|nosh|eqy sh out"
        r"|turnover by (?:volume|value)|dividend yield|earnings per sh(?:r|are)|p e(?: ratio)?"
        r"|pe ratio|price to book(?: value)?|资产总计"
    ),
    Term.DIVISOR: r"cfacpr|(?:dly|mth) ?cum ?fac ?pr|ajex(?:di|m|q)?",
    Term.DIVIDEND_FACTOR: r"trf[dm]",
    Term.FACTOR: (
        r"(?:cum |cumulative )?(?:price )?(?:adj|adjust|adjustment|split) ?"
        r"(?:factor|ratio|coefficient)|(?:stock )?splits?|(?:facteur|coefficient) d ajustement"
        r"|(?:bereinigungs|anpassungs|split)faktor|fac?tor de ajuste|复权因子|調整係数"
    ),
}
_PATTERNS = {term: re.compile(folded(phrases)) for term, phrases in _PHRASES.items()}
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_VENDOR_AND_UNIT = re.compile(
    r"^(?:(?:tr|f|bs|iq|s dq) )+|(?: (?:in|en|usd|eur|gbp|mad|sar|mn|m|bn|millions?))+$"
)

# These are tickers too, so they count only where a field is expected.
_MNEMONICS = {
    "p": "Price",
    "pi": "Price index",
    "up": "Unadjusted price",
    "po": "Open",
    "ph": "High",
    "pl": "Low",
    "vo": "Volume",
    "nosh": "Shares",
    "at": "Total assets",
    "wc02999": "Total assets",
    **dict.fromkeys(("ri", "tri"), "Return index"),
    **dict.fromkeys(("mv", "mvc", "me", "mcap"), "Market value"),
    **dict.fromkeys(("lt", "wc03351"), "Total liabilities"),
}


def spellings_of(header: str) -> tuple[str, ...]:
    """A header's words as they stand, without what is in brackets, and with camel case parted."""
    texts = (header, _BRACKETS.sub(" ", header), _CAMEL_HUMP.sub(" ", header))
    return tuple(map(words, texts))


@lru_cache(maxsize=4096)
def term_of(header: str) -> Term | None:
    for text in spellings_of(header):
        for phrase in (text, _VENDOR_AND_UNIT.sub("", text)):
            for term, pattern in _PATTERNS.items():
                if pattern.fullmatch(phrase):
                    return term
    return None


def spelt_out(mnemonic: str) -> str | None:
    """The field that a short code such as Datastream's RI or Compustat's lt stands for."""
    return _MNEMONICS.get(folded(mnemonic).partition("#")[0])


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(words(text).split())
