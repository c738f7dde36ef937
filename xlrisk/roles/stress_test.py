"""The roles of the columns that a stress test reads, each tested against the bank's size."""

from collections.abc import Callable

import pandas as pd

from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, warning
from xlrisk.roles.balance_sheet import (
    ASSETS,
    CAPITAL,
    MAY_BE_A_RATIO,
    doubt_on_amount,
    is_ratio_beside,
    typical_share,
    whole_header,
)
from xlrisk.roles.declaration import Beside, Role

_RWA = "RWA"
_USUAL_CAPITAL_RATIO = (0.01, 1)
_USUAL_MINIMUM = (0.01, 0.3)
_USUAL_DURATION = (0.05, 20)
_USUAL_PRICE = (0.4, 1.5)

_OTHER_UNIT = warning(
    "share-of-rwa",
    tr("{subject:.40} is {percent:,.3g}% of the typical bank's {whole}: check their unit."),
)
_WHOLES = tr("RWA"), tr("Total assets"), tr("Bonds at cost")

_Test = Callable[[pd.Series, Beside], Note | None]


def _share_of(whole: str, low: float, high: float, *, is_signed: bool = False) -> _Test:
    """The usual bounds are so close that a figure in thousands or in thousandths lies outside."""

    def test(figures: pd.Series, beside: Beside) -> Note | None:
        if not is_signed and (negative := doubt_on_amount(figures, beside)):
            return negative
        if whole not in beside:
            return None
        sizes, wholes = figures[figures != 0].abs().align(beside[whole], join="inner")
        if len(sizes) and ((share := typical_share(sizes, wholes)) < low or share > high):
            return _OTHER_UNIT.about(
                figures.name, percent=100 * share, whole=marked_as(whole, *_WHOLES)
            )
        return MAY_BE_A_RATIO.about(figures.name) if is_ratio_beside(sizes, wholes) else None

    return test


def _doubt_on_rwa(figures: pd.Series, beside: Beside) -> Note | None:
    if CAPITAL.label not in beside:
        return _share_of(ASSETS.label, 0.03, 2)(figures, beside)
    capital = beside[CAPITAL.label].rename(CAPITAL.label)
    return _share_of(_RWA, *_USUAL_CAPITAL_RATIO)(capital, {_RWA: figures})


def _doubt_on_minimum(figures: pd.Series, _: Beside) -> Note | None:
    """A file may have it in percent, without the sign."""
    ratios = figures / 100 if figures.min() > 1 else figures
    if not (odd := ratios[~ratios.between(*_USUAL_MINIMUM)]).size:
        return None
    wording = tr("A minimum capital ratio of {percent:,.3g}% is unusual: check it.")
    return warning("unusual-minimum", wording, figures.name, percent=100 * odd.iloc[0])


def _doubt_on_duration(figures: pd.Series, _: Beside) -> Note | None:
    typical = figures[figures != 0].median()
    if not (typical < _USUAL_DURATION[0] or typical > _USUAL_DURATION[1]):
        return None
    wording = tr("{subject:.40} is {years:,.3g} for the typical bank: check that it is in years.")
    return warning("unusual-duration", wording, figures.name, years=typical)


def _amount(
    label: str, meaning: str, pattern: str, low: float, high: float, *, is_signed: bool = False
) -> Role:
    """`low` and `high` bound its typical multiple of RWA."""
    test = _share_of(_RWA, low, high, is_signed=is_signed)
    return Role(label, f"each bank's {meaning}", pattern and whole_header(pattern), test)


_LOANS = r"(loans|advances|creances|credits)"
_AT_COST = r"(htm|held to maturity)( securities| bonds)?"

RWA = Role(
    _RWA,
    "each bank's risk-weighted assets",
    whole_header(
        r"(total )?(rwas?|risk weighted (assets|exposures?))|(total )?risk exposure amount|t?rea"
        r"|(actifs|risques)( nets)? ponderes"
    ),
    _doubt_on_rwa,
)
MINIMUM = Role(
    "Minimum",
    "each bank's minimum capital ratio",
    whole_header(r"((regulatory )?minimum( capital)?( ratio)?|required ratio|ratio minimum)( %)?"),
    _doubt_on_minimum,
)
SIZE = Role(ASSETS.label, ASSETS.meaning, ASSETS.words, _share_of(_RWA, 0.5, 30))
PROFIT = _amount(
    "Profit",
    "profit of a year, before provisions and tax",
    r"pre provision (operating |net )?(profit|income|revenue)|ppnr|resultat brut d exploitation"
    r"|(operating )?profit before (provisions|impairments?)( and tax)?",
    0.0005,
    0.4,
    is_signed=True,
)
LOANS = _amount(
    "Loans",
    "total loans, good and bad",
    rf"(total )?(gross |customer )?{_LOANS}( bruts| brutes| a la clientele| to customers)?",
    0.03,
    10,
)
PERFORMING = _amount(
    "Performing", "performing loans", rf"performing {_LOANS}|creances saines", 0.03, 10
)
NPL = _amount(
    "NPL",
    "non-performing loans",
    rf"(gross |total )?(npls?|npas?|non ?performing( {_LOANS})?)|creances en souffrance",
    0.0007,
    1.5,
)
SUBSTANDARD, DOUBTFUL, LOSS = CLASSES = tuple(
    _amount(label, f"{label.lower()} loans", rf"{name} {_LOANS}|creances {french}", 0.0002, 1)
    for label, name, french in (
        ("Substandard", "sub ?standard", "pre ?douteuses"),
        ("Doubtful", "doubtful", "douteuses"),
        ("Loss", "loss", "compromises"),
    )
)
PROVISIONS = _amount(
    "Provisions",
    "stock of provisions against bad loans",
    r"(specific|stock of) provisions|provisions held|loan loss (reserves?|allowances?)",
    0.0005,
    1,
)
COLLATERAL = _amount("Collateral", "collateral against bad loans", r"garanties", 0.0003, 3)
BONDS = _amount(
    "Bonds",
    "bonds that are carried at fair value",
    r"bonds at fair value|(afs|available for sale)( securities| bonds)? fair value",
    0.002,
    10,
)
DURATION = Role(
    "Duration",
    "the modified duration of each bank's bonds",
    whole_header(r"(modified )?duration( years)?"),
    _doubt_on_duration,
)
BONDS_AT_COST = _amount(
    "Bonds at cost",
    "bonds that are carried at cost",
    rf"{_AT_COST}( at)?( amorti[sz]ed)? cost|bonds at amorti[sz]ed cost",
    0.001,
    10,
)
FAIR_VALUE = Role(
    "Fair value",
    "the fair value of each bank's bonds at cost",
    whole_header(rf"{_AT_COST}( at)? fair value"),
    _share_of(BONDS_AT_COST.label, *_USUAL_PRICE),
)
FX_POSITION = _amount(
    "FX position",
    "net open position in foreign currency",
    r"net (open )?(fx )?position|position de change",
    0.00005,
    1,
    is_signed=True,
)
FX_LOANS = _amount(
    "FX loans", "unhedged loans in foreign currency", r"unhedged (fx )?loans", 0.0005, 3
)
FX_RWA = _amount("FX RWA", "risk-weighted assets in foreign currency", "", 0.0009, 1)
EQUITIES = _amount("Equities", "holdings of shares", r"equity (holdings|investments)", 0.0001, 1)
CASH = _amount(
    "Cash", "cash and reserves", r"cash and (reserves|equivalents)|liquid assets", 0.002, 10
)
DEMAND_DEPOSITS = _amount(
    "Demand deposits", "demand deposits", r"sight deposits|depots a vue", 0.005, 15
)
TERM_DEPOSITS = _amount(
    "Term deposits", "term deposits", r"time deposits|depots a terme", 0.005, 15
)
WHOLESALE = _amount("Wholesale funding", "short-term wholesale funding", "", 0.001, 15)

# A table may have any number of these, under headers such as "Sector: Construction".
SECTOR = _amount("Sector", "performing loans to a sector", "", 0.0005, 3)
LARGEST = _amount("Largest", "loans to a large borrower", "", 0.0002, 1)
GAP = _amount("Gap", "repricing gap", "", 0.0007, 5, is_signed=True)
ANY_EXPOSURE = _amount("Exposure", "exposure that has a loss rate", "", 0.0005, 15)

# Each is tested beside those before it.
ROLES = (
    *(CAPITAL, RWA, SIZE, MINIMUM, PROFIT, LOANS, PERFORMING, NPL, *CLASSES, PROVISIONS),
    *(COLLATERAL, BONDS, DURATION, BONDS_AT_COST, FAIR_VALUE, FX_POSITION, FX_LOANS, FX_RWA),
    *(EQUITIES, CASH, DEMAND_DEPOSITS, TERM_DEPOSITS, WHOLESALE),
)
