"""Every slip, tried on every argument that takes a table of banks or of quarters.

It must give the clean result, a Note or an error. Where it cannot, the declaration says why.
"""

import math
import re

import pandas as pd
import pytest

from tests.support.sheets import to_cells
from tests.support.slips import SLIPS, is_dated, is_of_quarters
from xlrisk_udfs import CellError, call
from xlrisk_udfs.dispatch import UNEXPECTED
from xlrisk_udfs.examples import Sample, examples, sample_table
from xlrisk_udfs.kinds.banks import AccountsKind, TableKind
from xlrisk_udfs.registry import functions
from xlrisk_workbooks.studies import study_named

BANKS, LENT, HELD = study_named("interbank").sample().tables.values()
BANKS, LENT, HELD = (table.rename_axis("Bank") for table in (BANKS, LENT, HELD))
INDICATORS = study_named("importance").sample().tables["indicators"].rename_axis("Bank")
CAPITAL, ASSETS = BANKS[["Capital"]], BANKS[["Total assets"]]
LENDING, BORROWING = LENT.sum(axis=1).to_frame("Lending"), LENT.sum().to_frame("Borrowing")
LOANS = LENT.stack().rename_axis(["Lender", "Borrower"]).rename("Amount").reset_index(1)
LOANS = LOANS[LOANS["Amount"] > 0]
ROA = sample_table("economy")[["Growth"]].assign(Birch=lambda own: own["Growth"][::-1].to_numpy())
ROA = (0.008 + ROA / 1000).set_axis(["Alder", "Birch"], axis=1)

# Values can tell little among the three banks of a worked example, so these take their place.
# A function that is not here is tried on its example.
LARGER = {
    "SYSTEMIC_SCORE": [
        {"indicators": INDICATORS},
        {
            "indicators": INDICATORS,
            "scheme": "osii",
            "totals": [[*INDICATORS], [*(2 * INDICATORS.sum())]],
        },
    ],
    "DEFAULT_CASCADE": [{"exposures": one, "capital": CAPITAL} for one in (LENT, LOANS)],
    "INTERBANK_MATRIX": [
        {"lending": LENDING, "borrowing": BORROWING, "rescale": one} for one in (False, True)
    ],
    "DEBTRANK": [{"exposures": LENT, "capital": CAPITAL, "weights": ASSETS, "lgd": 0.4}],
    "CLEARING_PAYMENTS": [
        {
            "exposures": LENT,
            "outside_assets": ASSETS.sub(LENDING["Lending"], axis=0),
            "outside_debt": ASSETS.sub(BANKS["Capital"] + BORROWING["Borrowing"], axis=0),
            "shock": 0.05,
        }
    ],
    "FIRE_SALES": [{"holdings": HELD, "capital": CAPITAL, "shock": 0.02, "impact": 1e-7}],
    "STRESS_TEST": [
        {
            "banks": BANKS.assign(RWA=BANKS["Total assets"] * 0.4, Loans=HELD["Other loans"]),
            "scenario": [["Performing loans turning bad", 0.05], ["Fails: Alder Bank", fails]],
            "minimum": 0.105,
            "exposures": LENT if fails else None,
        }
        for fails in (0.0, 1.0)
    ],
    "BANK_ZSCORE": [{"roa": ROA, "capital_ratio": 0.08 + ROA.cumsum() / 50}],
    "CREDIT_GAP": [
        {
            name: sample_table("economy")[[top]]
            for name, top in (("credit", "Credit"), ("gdp", "GDP"))
        },
        {"credit": sample_table("economy").eval("25 * Credit / GDP").to_frame("Ratio")},
    ],
}


def from_example(example):
    arguments = {}
    for declared, typed in zip(
        functions()[example.function].arguments, example.arguments, strict=False
    ):
        if isinstance(typed, Sample):
            typed = sample_table(typed.table)[[*typed.columns]]
        elif isinstance(declared.kind, TableKind) and is_table_of_banks(typed):
            header = typed[0] if isinstance(typed[0][-1], str) else ["Bank", declared.name]
            typed = pd.DataFrame(typed[header is typed[0] :], columns=header).set_index(header[0])
        arguments[declared.name] = typed
    return arguments


def is_table_of_banks(typed):
    return isinstance(typed, list) and len(typed) > 2 and isinstance(typed[-1][0], str)


def tables_in(name, arguments):
    """Ranges of returns and prices have disturbances of their own."""
    kinds = {one.name: one.kind for one in functions()[name].arguments}
    return [
        argument
        for argument, typed in arguments.items()
        if isinstance(typed, pd.DataFrame) and (not is_dated(typed) or is_of_quarters(typed))
        if getattr(kinds[argument], "holds", "figures") == "figures"
    ]


FIRST_EXAMPLES = {one.function: from_example(one) for one in reversed(examples())}
FORMULAS = {
    name: formulas
    for name in functions()
    if tables_in(name, (formulas := LARGER.get(name, [FIRST_EXAMPLES[name]]))[0])
}


def as_range(table):
    if is_dated(table):
        return to_cells(table)
    header, *rows = to_cells(table.astype(object))
    labels = [one.to_pydatetime() if isinstance(one, pd.Timestamp) else one for one in table.index]
    return [
        [table.index.name, *header],
        *([label, *row] for label, row in zip(labels, rows, strict=True)),
    ]


def cells_of(name, arguments):
    """The result's cells by their row's and column's labels; None if it is an error."""
    given = [arguments.get(one.name) for one in functions()[name].arguments]
    result = call(name, *(as_range(one) if isinstance(one, pd.DataFrame) else one for one in given))
    if isinstance(result, CellError):
        assert not result.message.startswith(UNEXPECTED), (name, result.message)
        return None
    if not isinstance(result, list) or len(result) == 1:
        return dict(enumerate(result[0] if isinstance(result, list) else [result]))
    header, *rows = result
    return {
        (row[0], top): cell for row in rows for top, cell in zip(header[1:], row[1:], strict=True)
    }


def notes_in(cells):
    return {cell for key, cell in cells.items() if isinstance(key, tuple) and "Note" in key}


def silent_changes(name, slip):
    """Each argument in which the slip changes or adds a figure, with no new Note or error."""
    for arguments in FORMULAS[name]:
        clean = cells_of(name, arguments)
        for argument in tables_in(name, arguments):
            for what, table in SLIPS[slip](arguments[argument]):
                cells = cells_of(name, arguments | {argument: table})
                if cells is None or notes_in(cells) - notes_in(clean) - {"OK"}:
                    continue
                if not all(
                    isinstance(old := clean.get(key), float)
                    and math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-9)
                    for key, new in cells.items()
                    if isinstance(new, float)
                ):
                    yield argument, what


def exempt_arguments(name, slip):
    said = set(re.findall(r"\w+", functions()[name].exempt.get(slip, "")))
    return {one.name for one in functions()[name].arguments} & said


@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.parametrize("name", FORMULAS)
def test_a_slip_gives_the_clean_result_a_note_or_an_error(name, slip):
    assert all(cells_of(name, arguments) for arguments in FORMULAS[name])
    silent = [*silent_changes(name, slip)]
    # An exemption that is not needed fails too.
    assert {argument for argument, _ in silent} == exempt_arguments(name, slip), silent


def test_every_function_of_banks_or_quarters_is_tried():
    for name, function in functions().items():
        if any(isinstance(one.kind, TableKind | AccountsKind) for one in function.arguments):
            assert name in FORMULAS
        for slip in function.exempt.keys() & SLIPS.keys():
            assert exempt_arguments(name, slip), (name, slip)
    assert {"CREDIT_GAP", "GROWTH_AT_RISK", "IASF"} <= FORMULAS.keys()
