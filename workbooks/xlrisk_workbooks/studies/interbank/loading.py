"""The interbank workbook's files, and which of their columns is which."""

import re

import pandas as pd

from xlrisk.notation.names import missing
from xlrisk.notation.spelling import words
from xlrisk.notes import Note
from xlrisk.reading import read_exposures
from xlrisk_workbooks.kit import FileOption, Loader, Option, RoleOption, StudyData
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.bank_tables import banks_in_file, under_chosen_names
from xlrisk_workbooks.loading.questions import NameQuestion
from xlrisk_workbooks.loading.sources import NOT_USED
from xlrisk_workbooks.studies.interbank import data
from xlrisk_workbooks.studies.interbank.data import BANKS, CAPITAL, EXPOSURES, HOLDINGS

SHOCKS = "shocks"

# Each figure, with the headers by which it is known without asking.
_ROLES = {
    RoleOption("capital", CAPITAL, "each bank's capital"): (
        r"(\w+ )?capital|cet ?1( capital)?|tier ?1( capital)?|equity capital|own funds"
        r"|fonds propres"
    ),
    RoleOption("assets", data.ASSETS, "each bank's total assets"): (
        r"(total )?assets|total (actif|bilan)"
    ),
    RoleOption("lending", data.LENDING, "each bank's total lending to the others"): (
        r"(interbank )?lending|interbank (assets|loans|claims)|institutions|prets interbancaires"
    ),
    RoleOption("borrowing", data.BORROWING, "each bank's total borrowing from the others"): (
        r"(interbank )?borrowing|interbank (liabilities|debt)|emprunts interbancaires"
    ),
    RoleOption("outside_assets", data.OUTSIDE_ASSETS, "each bank's other assets"): (
        r"(outside|external) assets"
    ),
    RoleOption("outside_debt", data.OUTSIDE_DEBT, "each bank's other debts"): (
        r"(outside|external) (debt|liabilities)"
    ),
}

OPTIONS: tuple[Option, ...] = (
    FileOption(
        BANKS,
        "A row a bank, with its capital. Total assets add clearing; total lending and borrowing "
        "stand in for exposures.",
        holds="a list",
        role="Bank",
    ),
    FileOption(
        EXPOSURES,
        "A table in which rows lend to columns, or a list of lender, borrower and amount.",
        "exposure|expositions?|matri(x|ce)|loans",
        "a list",
    ),
    FileOption(
        HOLDINGS, "For fire sales: a row a bank, a column a class of assets.", holds="a list"
    ),
    FileOption(
        SHOCKS,
        "For fire sales: each class, its fall in price, and the sales that take 1% off it.",
        "shock",
        "a list",
    ),
    *_ROLES,
)


def load(loader: Loader) -> StudyData:
    notes: list[Note] = []
    earlier = loader.previous or StudyData({})
    tables = dict(earlier.tables)
    used: dict[str, str] = {}
    if loader.has(BANKS):
        table = under_chosen_names(loader, BANKS, banks_in_file(loader, BANKS, notes))
        loader.take(table.columns, NOT_USED)
        used = _figures(loader, [*table.columns])
        tables[BANKS] = table[[*used.values()]].set_axis([*used], axis=1)
    else:
        tables[BANKS] = loader.labelled(BANKS)

    if loader.has(EXPOSURES):
        lent = loader.read(EXPOSURES, lambda path, how: read_exposures(path, notes, options=how))
        lent = under_chosen_names(loader, EXPOSURES, lent)
        # Two spellings of one bank that were given one name add up.
        tables[EXPOSURES] = lent.groupby(level=0).sum().T.groupby(level=0).sum().T
    if loader.has(HOLDINGS):
        held = under_chosen_names(loader, HOLDINGS, banks_in_file(loader, HOLDINGS, notes))
        # The file of banks may serve here too, and its lending is a class like any other.
        others = [name for figure, name in used.items() if figure != data.LENDING]
        tables[HOLDINGS] = held.drop(columns=others, errors="ignore")
        loader.take(missing(tables[HOLDINGS].columns, used.values()), "Class of assets")
    for name in (EXPOSURES, HOLDINGS):
        if name in tables and not loader.has(name):
            tables[name] = loader.labelled(name)
    roster = _shocks(loader, tables) if loader.has(SHOCKS) else earlier.roster
    return StudyData(tables, roster, tuple(notes))


def _figures(loader: Loader, columns: list[str]) -> dict[str, str]:
    found = {}
    for role, pattern in _ROLES.items():
        if role.label in (data.LENDING, data.BORROWING) and loader.has(EXPOSURES):
            continue
        likely = [name for name in columns if re.fullmatch(pattern, words(name))]
        if role.label == CAPITAL:
            found[CAPITAL] = loader.required_role(role, columns, likely)
        elif name := loader.role(role, columns, likely):
            found[role.label] = name
    return found


def _shocks(loader: Loader, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    given = loader.labelled(SHOCKS)
    classes = tables[HOLDINGS] if HOLDINGS in tables else loader.labelled(HOLDINGS)
    if strays := [*missing(given.index, classes.columns), *missing(classes.columns, given.index)]:
        raise NameQuestion(
            f"The shocks and the holdings differ in {some_of(strays)}. Give every class one name "
            "and one row.",
            strays,
        )
    return given
