"""The roles of an economy's series: credit, GDP, its growth, consumer prices and interest rates."""

import re
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, caution, warning
from xlrisk.roles import jumps, levels
from xlrisk.roles.declaration import Beside, Role
from xlrisk.roles.growth_basis import BASIS_WORDS, Basis
from xlrisk.series.frequency import frequency_of

LARGEST_FRACTION = 5
"""A ratio to GDP whose median is lower is a fraction, and any other is in percent."""
PLAUSIBLE_RATIO = (1, 1000)
"""In percent of GDP. A ratio outside these comes from amounts in two units."""
OF_EACH_QUARTER = "each quarter"
"""In the name of nominal GDP, it says that the figures are not at an annual rate."""
BARE_GDP = ("gdp", "pib", "gross domestic product")
ONE_SECTOR = (
    r"\b(?:households?|npishs?|menages|corporat\w+|compan\w+|business\w*|entreprises|government"
    r"|hhs?|p?nfcs?|public sector|mortgages?|housing|consumer|(?<!private )non ?financial sector)\b"
)
"""Credit to only some of the private sector, or to the government too."""

# Four times this ratio is about the highest that a large economy has.
_HIGHEST_RATIO_IF_ANNUAL = 62
_HIGHEST_RATIO_OF_A_COUNTRY, _HIGHEST_RATIO_EVER = 450, 700
_FASTEST_USUAL_GROWTH = 60
_HIGHEST_RATE = 200

_NAMES_GDP = r"([rn]?gdp|pib|gross domestic product)\b"
_AS_A_SHARE = rf".*((\bto|(%|percent(age)?|pct|share) (of|du)) (\w+ )?|(%|\bpct) ){_NAMES_GDP}"
_GDP = rf"^(?!{_AS_A_SHARE}|.*\b(gaps?|deflator|price index|contributions?)\b)(?=.*\b{_NAMES_GDP})"
_CREDIT = r"^(?=.*\b(credits?|loans|prets)\b)"
_ANY_BASIS = "|".join(BASIS_WORDS[one] for one in ("year on year", "quarter on quarter"))
_GROWS = rf".*\b(growth|croissance|change|variation|gr|{_ANY_BASIS}|pca|cca)\b"
_CHANGE = rf"({_GROWS}|.*(%|\bpct\b))"
_OF_A_CONDITION = (
    r".*\b(spreads?|gaps?|rates?|taux|standards|conditions|index|bad|risk|impulse"
    r"|non(?! financ| profit))\b"
)
_YEARS_SUM = r"(4|four) ?(q|quarters?) (moving |rolling )?(sum|total)|last (4|four) quarters|[tl]tm"
_REAL = r"(gdpc1|rgdp|ngdprn?saxdc\w+|clvm\w+)"
_OTHER_CREDIT = rf"{ONE_SECTOR}|\b(?:from banks|banks domestic|us dollars?|unadjusted)\b"
_OTHER_GDP = r"\b(?:unadjusted|not seasonally|nsa|per capita|per head|us dollars?|potential)\b"


def doubt_on_annual_rate(ratio: pd.Series, gdp: pd.Series, rows_in_a_year: int) -> Note | None:
    """For the ratio, in percent, that credit has when `gdp` is taken as each period's own."""
    if ratio.median() > _HIGHEST_RATIO_OF_A_COUNTRY:
        wording = tr("Credit is {ratio:,.0f}% of GDP, beyond any country's: check both units.")
        return warning("ratio-too-high", wording, gdp.name, ratio=ratio.iloc[-1])
    is_told = re.search(r"\b(each|per) quarter\b|not annuali[sz]ed", words(str(gdp.name)))
    if is_told or rows_in_a_year != 4 or ratio.max() > _HIGHEST_RATIO_IF_ANNUAL:
        return None
    # Figures at an annual rate are always seasonally adjusted.
    if jumps.has_seasons(gdp.dropna().to_numpy(), rows_in_a_year):
        return None
    wording = tr(
        "Credit is only {ratio:.1f}% of GDP. If GDP is at an annual rate, as the US publishes it, "
        "or sums four quarters, the true ratio is about {true:.0f}%. If it is neither, put "
        '"{words}" in its header.'
    )
    last = ratio.iloc[-1]
    return warning(
        "may-be-annual-rate", wording, gdp.name, ratio=last, true=4 * last, words=OF_EACH_QUARTER
    )


def _quarterly(
    test: Callable[[pd.Series], Note | None],
) -> Callable[[pd.Series, Beside], Note | None]:
    """A download often holds the same series by year too, which must not compete."""

    def tested(figures: pd.Series, _: Beside) -> Note | None:
        if frequency_of(figures.index) == "yearly":
            return caution(
                "yearly", tr("{subject} is yearly, and quarters are needed."), figures.name
            )
        return test(figures)

    return tested


def doubt_on_ratio(figures: pd.Series) -> Note | None:
    highest = figures.max() * (100 if figures.median() < LARGEST_FRACTION else 1)
    if (doubt := levels.doubt_on_stock(figures)) or highest <= _HIGHEST_RATIO_EVER:
        return doubt
    wording = tr("The figures of {subject} ({span}) are too large for a percentage of GDP.")
    return caution("not-a-ratio", wording, figures.name, span=levels.span_of(figures))


def _doubt_on_growth(figures: pd.Series) -> Note | None:
    if (doubt := levels.doubt_on_growth(figures)) or figures.abs().median() < _FASTEST_USUAL_GROWTH:
        return doubt
    wording = tr("The figures of {subject} ({span}) are too large for growth in percent.")
    return caution("not-percent", wording, figures.name, span=levels.span_of(figures))


def _doubt_on_gap(figures: pd.Series, _: Beside) -> Note | None:
    if figures.abs().median() < _FASTEST_USUAL_GROWTH:
        return None
    wording = tr("The figures of {subject} ({span}) are too large for a gap in points of GDP.")
    return warning("not-a-gap", wording, figures.name, span=levels.span_of(figures))


def _doubt_on_rate(figures: pd.Series, _: Beside) -> Note | None:
    if figures.median() < _FASTEST_USUAL_GROWTH and figures.between(-5, _HIGHEST_RATE).all():
        return None
    wording = tr(
        "The figures of {subject} ({span}) do not look like a rate of interest in percent."
    )
    return caution("not-a-rate", wording, figures.name, span=levels.span_of(figures))


_AN_AMOUNT_OF_GDP = _quarterly(levels.doubt_on_output)

PUBLISHED_TREND = Role(
    "Published trend",
    "a published trend of credit",
    r"^(published |bis )?trend$|\bbis trend\b",
    _quarterly(doubt_on_ratio),
)
PUBLISHED_GAP = Role(
    "Published gap",
    "a published credit gap, to compare with",
    r"^published gap\b|\bbis gap\b|^gap$",
    _doubt_on_gap,
)
CREDIT_RATIO = Role(
    "Credit to GDP",
    "the ratio of credit to GDP",
    rf"^ratio$|^q[a-z][a-z]\w\w[mn]770a$|{_CREDIT}(?!{_OF_A_CONDITION}).*\b{_NAMES_GDP}",
    _quarterly(doubt_on_ratio),
    codes=r"q[a-z][a-z]pam770a",
    second_best=_OTHER_CREDIT,
)
CREDIT = Role(
    "Credit",
    "the amount of credit",
    rf"^crdq\w+bis$|{_CREDIT}(?!{_OF_A_CONDITION}|{_CHANGE})",
    _quarterly(levels.doubt_on_stock),
    codes=r"crdq\w\wapabis",
    second_best=_OTHER_CREDIT,
)
GROWTH = Role(
    "GDP growth",
    "real GDP growth",
    rf"^(real )?(growth|croissance)( rate)?( %)?( ({'|'.join(BASIS_WORDS.values())}))*( %)?$"
    rf"|{_GDP}(?!.*\b(nominal|ngdp|current prices))({_GROWS}|(real )?{_NAMES_GDP}{_CHANGE})",
    _quarterly(_doubt_on_growth),
    codes=rf"a191r[lo]1q\w+|{_REAL} (pc[1ha]|cc[ah])|naexkp01\w\wq65[79]s",
    second_best=rf"{_OTHER_GDP}|\b(?:{BASIS_WORDS['year on year']})\b",
)
GROWTH_AT_ANY_PACE = replace(GROWTH, test=lambda figures, _: _doubt_on_growth(figures))
REAL_GDP = Role(
    "Real GDP",
    "the level of real GDP",
    rf"{_GDP}.*\b(real|reel|rgdp|constants?|volumes?|chained)\b",
    _AN_AMOUNT_OF_GDP,
    codes=_REAL,
    second_best=_OTHER_GDP,
)
YEARS_GDP = Role(
    "Nominal GDP of the last four quarters",
    "the sum of the last four quarters' nominal GDP",
    rf"{_GDP}(?!{_CHANGE}).*\b({_YEARS_SUM})\b",
    _AN_AMOUNT_OF_GDP,
)
ANNUAL_GDP = Role(
    "Nominal GDP at an annual rate",
    "nominal GDP at an annual rate",
    rf"{_GDP}(?!{_CHANGE}).*\b(saar|annual rates?|annuali[sz]ed)\b",
    _AN_AMOUNT_OF_GDP,
    second_best=_OTHER_GDP,
)
NOMINAL_GDP = Role(
    "Nominal GDP",
    "each quarter's nominal GDP",
    rf"{_GDP}(?!{_CHANGE}).*\b(nominal|ngdp|current|courants?)\b",
    _AN_AMOUNT_OF_GDP,
    codes=r"ngdpn?saxdc\w+|cpmnac\w+",
    second_best=r"\b(?:per capita|per head|us dollars?)\b",
)

GDP = Role(
    "GDP",
    "GDP",
    r"\b(r?gdp(c\d*)?|pib|gross domestic)\b",
    lambda figures, _: levels.doubt_on_output(figures),
)
CONSUMER_PRICES = Role(
    "Consumer prices",
    "the consumer price index",
    r"\b(cpi(a\w+)?|ipc|hicp|consumer prices?|inflation)\b",
    lambda figures, _: levels.doubt_on_output(figures, are_prices=True),
)
TREASURY_RATE = Role(
    "Treasury rate",
    "the Treasury rate",
    r"\b(treasury|rate|taux|yield|t ?bills?|d?gs1)\b",
    _doubt_on_rate,
)


def growth_on(basis: Basis) -> Role:
    """The role by which the analyst states growth and its basis at once."""
    return replace(
        GROWTH,
        label=f"{GROWTH.label} ({basis})",
        meaning=f"{GROWTH.meaning}, {basis}",
        words="",
        codes="",
    )


def is_gdp_of_unknown_kind(description: str) -> bool:
    """Whether the words leave open if GDP is real or nominal, and of a quarter or of a year."""
    is_bare = re.match(rf"{_NAMES_GDP}(?!{_CHANGE})", description) and re.search(_GDP, description)
    is_yearly = re.search(
        rf"{_GDP}(?!{_CHANGE}).*\b(moving|rolling|sum|cumul\w*|annual(?! rate)|yearly|annuel|4q)\b",
        description,
    )
    return bool(is_yearly or (is_bare and not re.search(NOMINAL_GDP.words, description)))
