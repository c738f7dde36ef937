"""Lists the banks' columns that a scenario uses."""

from xlrisk.errors import MismatchError
from xlrisk.stress import columns as col
from xlrisk.stress import scenario as shocks
from xlrisk.stress.columns import BankColumns
from xlrisk.stress.scenario import Scenario, Shock
from xlrisk.stress.settings import Settings


def columns_needed(banks: BankColumns, scenario: Scenario, settings: Settings) -> dict[str, str]:
    """Each column's label, with what needs it. The banks may lack some of them."""
    needed = dict.fromkeys((col.CAPITAL, col.RWA), "A stress test")
    if scenario.years:
        needed[col.PROFIT] = f"A scenario with a {shocks.YEAR} row"
    for shock in scenario.sizes:
        for label in _of_shock(shock, banks, scenario, settings):
            needed.setdefault(label, f'The shock "{str(shock)[:60]}"')
    return needed


def _of_shock(
    shock: Shock, banks: BankColumns, scenario: Scenario, settings: Settings
) -> list[str]:
    collateral = [col.COLLATERAL] if settings.collateral_haircut < 1 else []
    match shock.kind:
        case shocks.MISSING_PROVISIONS:
            return [*col.CLASSES, col.PROVISIONS, *collateral]
        case shocks.DOWNGRADE:
            return [*col.CLASSES, *collateral]
        case shocks.LARGEST_BORROWERS:
            return [col.largest(at + 1) for at in range(int(scenario.sizes[shock].sum()))]
        case shocks.NPL_GROWTH:
            return [*(_bad_loans(banks) or [col.NPL]), *_good_loans(banks)]
        case shocks.TURNING_BAD:
            return _good_loans(banks)
        case shocks.SECTOR:
            return [shock.column, *_good_loans(banks)]
        case shocks.FX_TURNING_BAD:
            return [col.FX_LOANS, *_good_loans(banks)]
        case shocks.LOSS_RATE:
            return [shock.column]
        case shocks.RATE_CHANGE:
            return _of_rates(banks, scenario)
        case shocks.BONDS_SOLD:
            duration = [col.DURATION] if shocks.RATE_CHANGE in scenario else []
            return [col.BONDS_AT_COST, col.FAIR_VALUE, *duration]
        case shocks.CURRENCY_RISE:
            return [col.FX_POSITION, *([col.FX_RWA] if col.FX_RWA in banks else [])]
        case shocks.SHARE_PRICE_FALL:
            return [col.EQUITIES]
    return []


def _bad_loans(banks: BankColumns) -> list[str]:
    if col.NPL in banks:
        return [col.NPL]
    return [*col.CLASSES] if any(label in banks for label in col.CLASSES) else []


def _good_loans(banks: BankColumns) -> list[str]:
    """Without a column of their own, they are all the loans less the bad ones."""
    if col.PERFORMING in banks or col.LOANS not in banks:
        return [col.PERFORMING]
    return [col.LOANS, *_bad_loans(banks)]


def _of_rates(banks: BankColumns, scenario: Scenario) -> list[str]:
    labels = [*banks.gaps(), *([col.BONDS, col.DURATION] if col.BONDS in banks else [])]
    if not labels and shocks.BONDS_SOLD not in scenario:
        raise MismatchError(
            'The shock "Rate change" needs columns such as "Gap: 0.125", or the columns "Bonds" '
            'and "Duration", in the table of banks. Add them.'
        )
    return labels
