"""Tells from a header which part of a quote a column holds, such as the close or the volume."""

import re
from enum import IntEnum, auto
from functools import lru_cache

from xlrisk.notation.spelling import words
from xlrisk.reading.vocabulary.vendor_terms import (
    Term,
    spellings_of,
    spelt_out,
    term_of,
    vocabulary,
)


class Field(IntEnum):
    """In order of preference as a firm's price."""

    CHOSEN = auto()
    RETURN_INDEX = auto()
    ADJUSTED = auto()
    SPLIT_ADJUSTED = auto()
    CLOSE = auto()
    LAST = auto()
    PRICE = auto()
    UNADJUSTED = auto()
    VALUE = auto()
    """A word such as "Index", which may as well be the name of a series."""
    OTHER = auto()
    """Part of a quote, but not its price: the open, the volume."""


_ADJUSTED = vocabulary(
    "adj adjusted adjclose adjprice ajusté ajustée ajustés ajust corrigé bereinigt bereinigter "
    "ajustado ajustada adjustment closeadj adjprc adjprcnd angepasst angepasster rettificato "
    "rettificata aggiustata aggiustato gecorrigeerd justerad düzeltilmiş skorygowane "
    "скорректированная скорр المعدل معدل 調整 調整後 調整済 修正 复权 前复权 后复权 "
    "调整后 수정"
)
_CLOSE = vocabulary(
    "close closing closeprice clôture clot fermeture schluss schlusskurs cierre chiusura "
    "fechamento slot slotkoers zamknięcie kapanış settle settlement إغلاق الإغلاق إقفال الإقفال "
    "закрытие 收盘 收盘价 收市 終値 종가 "
    "clsprc mclsprc dlyclose stängning stängningskurs закрытия 收盤 收盤價"
)
_LAST = vocabulary(
    "last lastprice trdprc dernier zuletzt letzter último ultimo laatste ostatnio senaste sidste "
    "viimeisin şimdi terakhir آخر اخير"
)
_PRICE = vocabulary(
    "price prices priceclose prc prccd cours prix kurs precio prezzo preço koers سعر السعر цена "
    "liquidative pricing altprc dlyprc mthprc prccm prccq fiyat kurz 주가 株価 价格"
)
_VALUE = vocabulary("value values valeur level niveau index indice obs nav vl px rate quote")
_SPLITS = vocabulary("split splits")
_EVENTS = _SPLITS | vocabulary("dividend dividends dividende dividendes")
_OTHER = _EVENTS | vocabulary(
    "open opening high highest low lowest bid ask mid vwap volume vol turnover change chg net % "
    "pct percent previous prev return returns trades traded shares "
    "ouv ouverture haut bas max min veille précédent référence variation var volumes quantité "
    "titres échangés échanges capitalisation rendement rendements eröffn eröffnung erster hoch "
    "tief umsatz apertura máximo mínimo massimo abertura máxima mínima otwarcie najwyższy "
    "najniższy wolumen افتتاح الافتتاح أعلى الأعلى أدنى الأدنى الحجم الكمية التغير التغيير "
    "ret retx opnprc hiprc loprc openprc bidlo askhi prcod prchd prcld cshtrd dnshrtrd dnvaltrd "
    "dretwd dretnd dlyret dlyvol dlyopen dlyhigh dlylow cfacshr volumen hacim eröffnung объем "
    "始値 高値 安値 出来高 売買高 开盘 开盘价 最高 最高价 最低 最低价 成交量 成交额 涨跌幅 "
    "前收盘 前收盘价 시가 고가 저가 거래량"
)
_FILLERS = vocabulary(
    "px tr de du des la le en in of the plus jour day daily official officiel share stock trade "
    "1 unadjusted non mad dh sar aed kwd qar usd eur gbp chf "
    "for pour and et or capital gain gains distributions 价 値"
)
_FIELD_WORDS = _ADJUSTED | _CLOSE | _LAST | _PRICE | _OTHER
_FIELD_STARTS = _FIELD_WORDS | {"px", "tr"}
_KNOWN = _FIELD_WORDS | _VALUE | _FILLERS
_UNSPACED = re.compile(r"[\u3040-\u9fff\uac00-\ud7af]+")
_UNSPACED_WORD = re.compile(
    "|".join(sorted(filter(_UNSPACED.fullmatch, _KNOWN), key=len, reverse=True))
)
_SET_APART = re.compile(r"(.*\S)(?: [-–|] |: )(\S.*)")
_SUFFIXED = re.compile(r"(.*\S)(?: - |_)(RI|TRI|MV|MCAP|WC\d+)", re.IGNORECASE)
_CODED = re.compile(r"(.*\S)\(([\w#]+)\)(?:~\S+)?")
_PIECE = re.compile(r"[^\W_]+|%")
_AROUND_NAME = " -–_.:,/|()[]'\""

_COUNTERS = frozenset({"", "n", "no", "nr", "num", "obs", "row", "id", "index", "unnamed 0", "x"})
_SUMMARIES = vocabulary(
    "total totals totaux subtotal sum somme summe average avg mean moyenne mittelwert median "
    "min max minimum maximum highest lowest count المجموع الإجمالي المتوسط"
)


@lru_cache(maxsize=4096)
def field_of(header: str) -> Field | None:
    """The part of a quote that a header names, if it names nothing else."""
    if term := term_of(header):
        return Field.RETURN_INDEX if term is Term.RETURN_INDEX else Field.OTHER
    for text in spellings_of(header):
        found = set(_UNSPACED_WORD.sub(r" \g<0> ", text).split())
        if found and found <= _KNOWN and not found <= _FILLERS - _VALUE:
            return _field(found)
    return None


def is_field(header: str) -> bool:
    """Whether a header surely names a part of a quote, and no series."""
    return field_of(header) not in (None, Field.VALUE)


def is_price(header: str) -> bool:
    return field_of(header) not in (None, Field.VALUE, Field.OTHER)


def _field(found: set[str]) -> Field:
    is_adjusted = not found.isdisjoint(_ADJUSTED) and "non" not in found and found != {"adj"}
    if is_adjusted and found & (_CLOSE | _LAST | _PRICE) and found & _OTHER <= _EVENTS:
        is_for_splits_only = found & _SPLITS and not found & (_EVENTS - _SPLITS)
        return Field.SPLIT_ADJUSTED if is_for_splits_only else Field.ADJUSTED
    if found & _OTHER:
        return Field.OTHER
    if is_adjusted:
        return Field.ADJUSTED
    if ("unadjusted" in found or "non" in found) and found & (_CLOSE | _LAST | _PRICE):
        return Field.UNADJUSTED
    ranked = ((Field.CLOSE, _CLOSE), (Field.LAST, _LAST), (Field.PRICE, _PRICE))
    return next((field for field, known in ranked if found & known), Field.VALUE)


def set_apart(header: str) -> tuple[str, str] | None:
    """The two sides of "ALDER - MARKET VALUE"; or those of "ALD(MV)", spelt out."""
    coded = _CODED.fullmatch(header) or _SUFFIXED.fullmatch(header)
    if coded and (field := spelt_out(coded[2])):
        return coded[1], field
    found = _SET_APART.fullmatch(header)
    return (found[1], found[2]) if found else None


def split_field(header: str) -> tuple[str, str] | None:
    """The name and the field of a header that holds both, as "ATW Close" or "Close_ATW" do."""
    if (parts := set_apart(header)) and is_field(parts[1]):
        return parts
    if term_of(header):
        return None
    pieces = list(_PIECE.finditer(header))
    cuts = [
        piece.start()
        for piece in pieces[1:]
        if words(piece[0]) in _FIELD_STARTS or term_of(header[piece.start() :])
    ]
    splits = [(header[:cut], header[cut:]) for cut in cuts]
    splits += [(header[piece.start() :], header[: piece.start()]) for piece in pieces[:0:-1]]
    for name, field in splits:
        if is_field(field) and name.strip(_AROUND_NAME):
            return name.strip(_AROUND_NAME), field.strip(_AROUND_NAME)
    return None


def is_counter_header(header: str) -> bool:
    return words(header) in _COUNTERS


def is_summary(label: str) -> bool:
    """Whether a row's label marks a total or an average."""
    return not _SUMMARIES.isdisjoint(words(label).split())
