"""How the report shows xlrisk's own words: headers, statuses, shocks and example scenarios."""

from xlrisk.notation.wording import Wording
from xlrisk.stress import scenario as shocks
from xlrisk.stress.scenario import is_year, shock_named
from xlrisk_workbooks.kit import Expr, Ref, in_words, say, tr, translated
from xlrisk_workbooks.kit.styles import Tone

RATIO_BEFORE, RATIO_AFTER = tr("Ratio before"), tr("Ratio after")
MINIMUM, NEEDED = tr("Minimum"), tr("Capital needed")

STATUSES: dict[Wording, Tone | None] = {
    tr("fails", "a bank's status"): "bad",
    tr("fails by contagion"): "bad",
    tr("falls below"): "warning",
    tr("already below"): "warning",
    tr("meets minimum"): None,
    tr("recovers"): None,
}

_EXAMPLES = (tr("Mild", "a scenario"), tr("Moderate", "a scenario"), tr("Severe", "a scenario"))
_SAMPLE_SECTORS: dict[str, str] = {
    one: one for one in (tr("Property", "a sector"), tr("Tourism", "a sector"))
}
SHOCKS = {
    shocks.MISSING_PROVISIONS: tr("Missing provisions"),
    shocks.DOWNGRADE: tr("Downgrade"),
    shocks.LARGEST_BORROWERS: tr("Largest borrowers", "a shock"),
    shocks.NPL_GROWTH: tr("NPL growth"),
    shocks.TURNING_BAD: tr("Performing loans turning bad"),
    shocks.SECTOR: tr("Sector: {subject}"),
    shocks.FX_TURNING_BAD: tr("FX loans turning bad"),
    shocks.LOSS_RATE: tr("Loss rate: {subject}"),
    shocks.RATE_CHANGE: tr("Rate change"),
    shocks.BONDS_SOLD: tr("Bonds at cost sold"),
    shocks.CURRENCY_RISE: tr("Foreign currency rise"),
    shocks.SHARE_PRICE_FALL: tr("Share price fall"),
    shocks.PROFIT_FALL: tr("Profit fall"),
    shocks.RWA_GROWTH: tr("RWA growth"),
    shocks.FAILS: tr("Fails: {subject}"),
}


def scenario_name(cell: Expr) -> Expr:
    """The names of the examples are translated, and the analyst's own are not."""
    return translated(cell, _EXAMPLES)


def shock_name(label: Ref) -> Expr:
    """A label on Scenarios. One that has been retyped since the build is shown as it is typed."""
    if is_year(label.value):
        shown = say("Year").value
    else:
        shock = shock_named(label.value)
        subject = _SAMPLE_SECTORS.get(shock.subject, shock.subject)
        shown = say(SHOCKS[shock.kind], subject=subject).value
    return label if shown == label.value else in_words(label, {label.value: shown})
