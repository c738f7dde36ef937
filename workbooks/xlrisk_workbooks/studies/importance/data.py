"""The importance workbook's indicators, scheme, totals and buckets: loaded, and checked."""

from dataclasses import replace

import pandas as pd

from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.importance import PRESETS, Scheme, buckets_from, scheme_from
from xlrisk.importance.schemes import equal_weights, indicator_key
from xlrisk.importance.scores import EQUAL
from xlrisk.reading.undated.bank_tables import read_undated
from xlrisk.reading.undated.fry15 import FILERS, fry15_filers, is_fry15
from xlrisk_workbooks.kit import Caution, FileOption, Request, StudyData, TextOption
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.bank_tables import (
    as_typed,
    banks_in_file,
    require_banks,
    under_chosen_names,
)
from xlrisk_workbooks.loading.questions import MissingFile, NameQuestion
from xlrisk_workbooks.loading.sources import NOT_USED
from xlrisk_workbooks.studies.importance.scheme import (
    TOTAL,
    bucket_table,
    keys_of,
    nearest_preset,
    scheme_table,
)

INDICATORS, SCHEME, TOTALS, BUCKETS = "indicators", "scheme", "totals", "buckets"
MAX_INDICATORS = 30

OPTIONS = (
    FileOption(INDICATORS, "A row a bank and a column an indicator.", holds="a list", role="Bank"),
    FileOption(
        SCHEME, "A table of indicator, category, weight and any cap.", "weights?", holds="a list"
    ),
    FileOption(
        TOTALS,
        "Each indicator's total, in the indicators' unit. Without it, the banks' sums.",
        "denominators?",
        "a list",
    ),
    FileOption(BUCKETS, "The score at which each bucket starts, and its buffer.", holds="a list"),
    TextOption(
        "preset",
        "A ready-made scheme. If blank, the one on Inputs, or the one that the indicators fit.",
        (EQUAL, *PRESETS),
    ),
    TextOption(
        "filers",
        "Whom to take from an FR Y-15 file. If blank, the domestic banks.",
        tuple(FILERS),
        "FR Y-15 filers",
    ),
)

_NO_BUCKETS = Caution(
    "No buckets came with these data, so the one bucket starts at the European Banking "
    "Authority's threshold of 350. Enter your own, with their buffers, on Buckets."
)


def load(request: Request) -> StudyData:
    notes: list[str] = []
    preset, filers = request.choice("preset"), request.choice("filers") or "domestic"
    own = None
    if request.has(SCHEME):
        own = request.read(SCHEME, lambda path, how: scheme_from(read_undated(path, options=how)))
    earlier = request.previous.roster if request.previous else None
    table = _indicators(request, filers, own, notes)

    if own is None and preset is None and earlier is not None:
        scheme, roster = None, as_typed(earlier, "Inputs")
        notes.append("The scheme is that of the earlier workbook.")
    else:
        scheme = own or _preset(preset, table, notes)
        roster = scheme_table(scheme)
    _show_uses(request, table, roster)
    roster[TOTAL] = _totals(request, roster.index, earlier, notes)
    if scheme and scheme.worldwide and roster[TOTAL].isna().all():
        raise MissingFile(
            "A G-SIB score is a share of the world's banking, so this workbook also needs a file "
            "of the worldwide totals, in the indicators' currency and unit.",
            TOTALS,
        )

    tables = {INDICATORS: table}
    is_as_before = earlier is not None and keys_of(earlier.index) == keys_of(roster.index)
    if request.has(BUCKETS):
        given = request.read(BUCKETS, lambda at, how: buckets_from(read_undated(at, options=how)))
        tables[BUCKETS] = bucket_table(given)
    elif request.previous and BUCKETS in request.previous.tables and is_as_before:
        tables[BUCKETS] = request.labelled(BUCKETS)
    elif scheme and scheme.buckets:
        tables[BUCKETS] = bucket_table(scheme.buckets)
    return StudyData(tables, roster, tuple(notes))


def prepare(data: StudyData) -> StudyData:
    table = as_typed(data.tables[INDICATORS], "Data").rename_axis("Bank")
    if data.roster is None or data.roster.shape[1] != 4:
        raise InputError("The scheme on Inputs has lost a column. Press Refresh or Import data.")
    typed = as_typed(data.roster, "Inputs")
    roster = scheme_table(scheme_from(typed.iloc[:, :3].reset_index()))
    roster[TOTAL] = typed.iloc[:, 3]
    if len(roster) > MAX_INDICATORS:
        raise OutOfRangeError(
            f"This workbook takes up to {MAX_INDICATORS} indicators, and the scheme has "
            f"{len(roster)}. Leave some out."
        )
    table = table.rename(columns=_spellings(table, roster))
    unused = [name for name in table.select_dtypes("number") if name not in roster.index]
    if lacking := [name for name in roster.index if name not in table]:
        raise NameQuestion(
            f"The scheme needs {some_of(lacking)}, and no column has that name. Add the column, "
            "give one that name, or choose another scheme.",
            unused,
        )
    require_banks(table, [*roster.index])

    notes = [Caution(f"Not in the scheme, and so not scored: {some_of(unused)}.")] * bool(unused)
    if BUCKETS in data.tables:
        buckets = buckets_from(as_typed(data.tables[BUCKETS], "Buckets"))
    else:
        buckets = PRESETS["osii"].buckets
        notes.append(_NO_BUCKETS)
    tables = {INDICATORS: table[[*roster.index, *unused]], BUCKETS: bucket_table(buckets)}
    return replace(data, tables=tables, roster=roster).noting(notes)


def _indicators(
    request: Request, filers: str, own: Scheme | None, notes: list[str]
) -> pd.DataFrame:
    if not request.has(INDICATORS):
        return request.labelled(INDICATORS)
    table = banks_in_file(request, INDICATORS, notes)
    if is_fry15(table):
        table = fry15_filers(table, filers, notes)
    schemes = [own] if own else PRESETS.values()
    known = keys_of(one.name for scheme in schemes for one in scheme.indicators)
    if len(known & keys_of(table.index)) > len(known & keys_of(table.columns)):
        table = table.T
    return under_chosen_names(request, INDICATORS, table)


def _preset(chosen: str | None, table: pd.DataFrame, notes: list[str]) -> Scheme:
    name = chosen or nearest_preset(table.columns) or EQUAL
    if chosen:
        notes.append(f'The scheme is "{name}".')
    elif name == EQUAL:
        notes.append(Caution("No scheme came with these data, so each column weighs the same."))
    else:
        notes.append(f'The scheme is "{name}", as its indicators are those in the file.')
    return equal_weights([*table.columns]) if name == EQUAL else PRESETS[name]


def _spellings(table: pd.DataFrame, roster: pd.DataFrame) -> dict[str, str]:
    """The scheme's name for each column that it scores."""
    names = {indicator_key(name): name for name in roster.index}
    return {column: names[key] for column in table if (key := indicator_key(column)) in names}


def _show_uses(request: Request, table: pd.DataFrame, roster: pd.DataFrame) -> None:
    spellings = _spellings(table, roster)
    for column in table:
        request.take([column], spellings.get(column, NOT_USED))


def _totals(
    request: Request, names: pd.Index, earlier: pd.DataFrame | None, notes: list[str]
) -> pd.Series:
    if request.has(TOTALS):
        figures = request.labelled(TOTALS).select_dtypes("number")
        if figures.shape[1] != 1:
            raise InputError("The file of totals needs each indicator's name and one figure.")
        given = figures.iloc[:, 0].dropna()
    else:
        given = pd.Series() if earlier is None else earlier.iloc[:, -1].dropna()
    by_key = {indicator_key(name): total for name, total in given.items()}
    totals = pd.Series([by_key.get(indicator_key(name)) for name in names], names)
    if not request.has(TOTALS):
        if totals.notna().any():
            notes.append(Caution("The totals on Inputs are those of the earlier workbook."))
    elif lacking := [*names[totals.isna()]]:
        raise NameQuestion(
            f"The file of totals has none for {some_of(lacking)}. Add it, or give one that name.",
            [name for name in given.index if indicator_key(name) not in keys_of(names)],
        )
    return totals
