"""Adjusts prices by the split factors and CRSP's signs that their own file holds."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from xlrisk.errors import InputError
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, in_quotes, warning
from xlrisk.reading.layout.headings import Heading
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import ReadOptions
from xlrisk.reading.values.numbers import NumberReader
from xlrisk.reading.values.quotes import Quotes
from xlrisk.reading.vocabulary.price_fields import Field, field_of
from xlrisk.reading.vocabulary.vendor_terms import Term, term_of

_CRSP_PRICES = frozenset({"prc", "altprc", "dlyprc", "mthprc"})
_CRSP_RETURNS = frozenset({"ret", "retx", "dlyret"})
_UNADJUSTED = (Field.CLOSE, Field.LAST, Field.PRICE, Field.VALUE, Field.UNADJUSTED)
_FACTORS = (Term.DIVISOR, Term.DIVIDEND_FACTOR, Term.FACTOR)
_SMALLEST_SPLIT = np.log(1.2)
_NOT_APPLIED = warning(
    "factor-not-applied",
    tr('{subject}: "{field}" was not applied, as the prices do not jump where it changes.'),
)


def with_midpoints(quotes: Quotes, notes: list[Note]) -> Quotes:
    """On a day without a trade CRSP gives the bid-ask midpoint with a minus sign, or else 0."""
    is_signed = quotes.options.minus or words(quotes.field) in _CRSP_PRICES
    if not is_signed or not (quotes.values <= 0).any():
        return quotes
    signed, zeros = int((quotes.values < 0).sum()), int((quotes.values == 0).sum())
    if signed and zeros:
        wording = tr(
            "{subject}: a minus sign marks a bid-ask midpoint in {signed:price} and a zero marks "
            "no price on {zeros:day}."
        )
    elif signed:
        wording = tr("{subject}: a minus sign marks a bid-ask midpoint in {signed:price}.")
    else:
        wording = tr("{subject}: a zero marks no price on {zeros:day}.")
    note = warning("midpoints", wording, quotes.name, signed=signed, zeros=zeros)
    values = np.where(quotes.values == 0, np.nan, np.abs(quotes.values))
    return replace(quotes, values=values).noted(note, notes)


def adjusted(
    table: Table,
    series: list[Quotes],
    headings: list[Heading],
    options: ReadOptions,
    notes: list[Note],
) -> list[Quotes]:
    """Each series of closes under the adjustment that other `headings` of its firm hold."""
    numbers = NumberReader(table.grid, table.start, replace(options, skip_text=True))
    rows = np.arange(len(table.body(0)))

    @cache
    def read(column: int) -> np.ndarray:
        try:
            return numbers.read(column, rows)
        except InputError:
            if term_of(by_column[column].field) in _FACTORS:
                raise
            return np.full(len(rows), np.nan)

    @cache
    def beside(column: int) -> list[Heading]:
        own = by_column.get(column)
        if own is None or field_of(own.field) not in _UNADJUSTED:
            return []
        firms = (h for h in headings if h.name == own.name and h is not own)
        return [h for h in firms if table.dates_of(h.column) == table.dates_of(column)]

    by_column = {heading.column: heading for heading in headings}
    return [
        _adjusted(quotes, others, read, table.start, notes)
        if (others := beside(quotes.column))
        else quotes
        for quotes in series
    ]


def _adjusted(
    quotes: Quotes,
    others: list[Heading],
    read: Callable[[int], np.ndarray],
    start: int,
    notes: list[Note],
) -> Quotes:
    priced = np.flatnonzero(quotes.values > 0)
    priced = priced[np.argsort(quotes.dates[priced], kind="stable")]
    if not priced.size:
        return quotes
    prices, rows = quotes.values[priced], quotes.rows[priced] - start
    used: list[Note] = []
    for heading in sorted(others, key=lambda other: term_of(other.field) not in _FACTORS):
        term = term_of(heading.field)
        if term in _FACTORS:
            mended = _under_factor(prices, read(heading.column)[rows], term)
        elif words(heading.field) in _CRSP_RETURNS and not used and _has_jump(prices):
            mended = _under_returns(prices, read(heading.column)[rows])
        elif field_of(heading.field) is None and not used and _has_jump(prices):
            mended = _adjusted_twin(prices, read(heading.column)[rows])
        else:
            continue
        if mended is None:
            quotes = quotes.noted(_NOT_APPLIED.about(quotes.name, field=heading.field), notes)
        elif not np.array_equal(mended, prices):
            prices = mended
            used.append(in_quotes(heading.field))
    if not used:
        return quotes
    values = quotes.values.copy()
    values[priced] = prices
    note = warning("adjusted", tr("{subject}: prices were adjusted by {by}."), quotes.name, by=used)
    return replace(quotes, values=values).noted(note, notes)


def _under_factor(prices: np.ndarray, factors: np.ndarray, term: Term | None) -> np.ndarray | None:
    """None if the factor changes, and no way of applying it removes a jump."""
    known = factors > 0
    if not known.any():
        return prices
    latest = np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))
    cumulative = factors[latest]
    if term is not Term.FACTOR:
        return prices / cumulative if term is Term.DIVISOR else prices * cumulative
    # A ratio on the day of the split applies to all the days before it.
    ratios = np.where(known, factors, 1)
    ways = [cumulative] if known.mean() > 0.5 else []
    if (ratios == 1).mean() >= 0.5:
        ways.append(np.r_[np.cumprod(ratios[:0:-1])[::-1], 1])
    ways = [way for way in ways if np.ptp(way) > 0]
    if not ways:
        return prices
    candidates = [prices * way for way in ways] + [prices / way for way in ways]
    changes = np.any([np.diff(way) != 0 for way in ways], axis=0)

    def roughness(values: np.ndarray) -> float:
        return float(np.sum(np.diff(np.log(values))[changes] ** 2))

    best = min(candidates, key=roughness)
    return best if roughness(best) < roughness(prices) / 2 else None


def _has_jump(prices: np.ndarray) -> bool:
    return bool((np.abs(np.diff(np.log(prices))) > _SMALLEST_SPLIT).any())


def _under_returns(prices: np.ndarray, returns: np.ndarray) -> np.ndarray:
    """A split is a step in the price that the day's return does not show."""
    unexplained = np.diff(np.log(prices)) - np.log1p(np.where(returns > -1, returns, np.nan))[1:]
    splits = np.abs(unexplained) > _SMALLEST_SPLIT
    if not splits.any() or not _mostly_agree(unexplained[~splits]):
        return prices
    return prices * np.exp(np.r_[np.where(splits, unexplained, 0)[::-1].cumsum()[::-1], 0])


def _mostly_agree(differences: np.ndarray) -> bool:
    """Dividends part two measures of a return on some rows."""
    return bool(differences.size and np.mean(np.abs(differences) < 1e-3) >= 0.6)


def _adjusted_twin(prices: np.ndarray, other: np.ndarray) -> np.ndarray:
    """A column under an unknown header, if it is the same price without its splits."""
    if not (other > 0).all() or not np.isclose(other, prices, rtol=1e-3)[[0, -1]].any():
        return prices
    steps, own = np.diff(np.log(prices)), np.diff(np.log(other))
    parts = np.abs(steps - own) > _SMALLEST_SPLIT
    is_alike = _mostly_agree((steps - own)[~parts])
    is_calmer = parts.any() and (np.abs(own) < np.abs(steps) / 2)[parts].all()
    return other if is_alike and is_calmer else prices
