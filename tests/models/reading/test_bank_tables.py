import numpy as np
import pandas as pd
import pytest

from tests.support.supervision_data import Supervision
from xlrisk.banks.layout import layout_of
from xlrisk.banks.names import require_distinct
from xlrisk.errors import XlriskError
from xlrisk.importance.schemes import indicator_key
from xlrisk.reading import (
    Question,
    ReadOptions,
    fry15_filers,
    is_fry15,
    read_exposures,
    survey_banks,
)

BANKS = {"Alder": {"Assets": 1200.5, "Loans": 30}, "Birch": {"Assets": 800, "Loans": 0}}


def read_banks(path, notes, **options):
    """The table of a caller that uses every column, and so meets every fault."""
    found = survey_banks(path, notes, **options)
    for fault in found.faults.values():
        raise fault
    require_distinct([found.twins.get(name, name) for name in found.table], "the header")
    return found.table


@pytest.mark.parametrize(
    "text",
    [
        "Bank,Assets,Loans / Alder,1200.5,30 / Birch,800,0",
        ",Assets,Loans / Alder,1200.5,30 / Birch,800,0 / ,2000.5,30",
        "Banque;Assets;Loans / Alder;1 200,5;30 / Birch;800;0 / Total;2 000,5;30",
        "Banks in 2024 /  / ,Size,Credit / Bank,Assets,Loans / Alder,1200.5,30 / Birch,800,0 / "
        "Source: returns",
        "No,LEI,Country,Bank name,Assets,Loans / 1,X9A,MA,Alder,1200.5,30 / 2,Y8B,MA,Birch,800,0",
        "Bank,Indicator,Value / Alder,Assets,1200.5 / Birch,Loans,0 / Alder,Loans,30 / "
        "Birch,Assets,800",
        "Year,Bank,Assets,Loans / 2024,Alder,1200.5,30 / 2023,Alder,1,1 / 2024,Birch,800,0",
        "Bank,Date,Assets,Loans / Alder,31/12/2023,1,1 / Alder,30/06/2024,1200.5,30 / "
        "Birch,30/06/2024,800,0",
        "Year,Quarter,Bank,Assets,Loans / 2024,3,Alder,1,1 / 2024,4,Alder,1200.5,30 / "
        "2023,4,Alder,1,1 / 2024,4,Birch,800,0",
        "Year,Bank,Assets,Loans / 2023-24,Alder,1200.5,30 / ,Birch,800,0 / 2022-23,Alder,1,1 / "
        ",Birch,1,1",
        "Bank,t,Assets,Loans / Alder,2023,1,1 / Alder,2024,1200.5,30 / Birch,2024,800,0",
        "Bank,Year,Assets,Loans / Alder,2023,1,1 / ,2024,1200.5,30 / Birch,2023,1,1 / ,2024,800,0",
        "Bank,Founding date,Stand,Assets,Loans / Alder,1901-01-05,2023-12-31,1,1 / "
        "Alder,1901-01-05,2024-12-31,1200.5,30 / Birch,1960-03-25,2024-12-31,800,0",
        "CERT,NAME,REPDTE,ZIP,Assets,Loans / 628,Alder,20231231,43240,1200.5,30 / "
        "3510,Birch,20231231,28202,800,0",
    ],
)
def test_banks_as_people_keep_them(file, text):
    assert read_banks(file(text), []).to_dict("index") == BANKS


def test_a_spreadsheet_with_margins_and_codes_for_names(tmp_path):
    table = pd.DataFrame({"Code": [1120, 1180], "Assets": [5, 3]})
    table.to_excel(tmp_path / "b.xlsx", index=False, startrow=2, startcol=1)
    assert read_banks(tmp_path / "b.xlsx", [])["Assets"].to_dict() == {"1120": 5, "1180": 3}


def test_the_column_of_names_can_be_chosen(file):
    path = file("Group,Unit,Assets / A,Alder,1 / A,Birch,2")
    assert [*read_banks(path, [], options=ReadOptions(name_column="unit")).index] == [*BANKS]


def test_a_bank_without_figures_is_kept_for_the_study_to_ask_about(file):
    table = read_banks(file("Bank,Assets,Loans / Alder,1,2 / Birch,3,4 / Cedar,,"), [])
    assert table.loc["Cedar"].isna().all()
    table = read_banks(file("Bank,Year,Assets / Alder,2024,1 / Birch,2024,3 / Cedar,2023,2"), [])
    assert table.loc["Cedar"].isna().all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Bank,Assets / Alder,1 / ALDER,2", "twice"),
        ("Bank,Assets,Assets / Alder,1,2 / Birch,2,3", "twice"),
        ("Bank,Assets / Alder,1 / Birch,2 / Cedar,many", 'row 4, column B: "many"'),
        ("Alder,1,2 / Birch,2,3", "header"),
        ("Assets,Loans / 1,2 / 2,3", "names the banks"),
        ("Bank,Item,Value / Alder,Assets,1 / Alder,Assets,2", "Assets twice for Alder"),
    ],
)
def test_a_bad_table_is_refused(file, text, message):
    with pytest.raises(XlriskError, match=message):
        read_banks(file(text), [])


@pytest.mark.parametrize(
    "text",
    [
        "Lender,Borrower,Amount / A,B,3 / B,A,1 / A,B,2",
        "A,B,5 / B,A,1",
        "Emprunteur;Prêteur;Montant / B;A;5,0 / A;B;1",
        "Date,From,To,Type,Amount / 2023-12-31,A,B,Loan,9 / 2024-06-30,A,B,Repo,5 / "
        "2024-06-30,B,A,Loan,1",
        "Exposures / ,A,B,Total / A,-,5,5 / B,1,,1 / Total,1,5,6",
        "Borrower,A,B / A,0,1 / B,5,0",
        "A,B / 0,5 / 1,0",
        "No,Bank,A,B,Country / 1,A,0,5,FR / 2,B,1,0,DE",
        ",A,B,Claims / A,0,5,5 / B,1,0,1 / Debts,1,5,6",
        "Source,Target,Type,Id,Label,Weight / A,B,Directed,1,,5 / B,A,Directed,2,,1",
        "Schuldner,Gläubiger,Betrag / B,A,5 / A,B,1",
        "bank_a,type_a,bank_b,type_b,eur / A,large,B,small,5 / B,medium,A,tiny,1",
        "Lender,Borrower,Amount,Rate,Maturity / A,B,5,0.03,30 / B,A,1,soon,60 / B,A,0,0.1,9",
    ],
)
def test_exposures_as_people_keep_them(file, text):
    table = read_exposures(file(text), []).fillna(0)
    assert table.loc[["A", "B"], ["A", "B"]].to_numpy().tolist() == [[0, 5], [1, 0]]
    assert table.shape == (2, 2)


@pytest.mark.parametrize(
    "text",
    [
        "1,2,5 / 2,1,1",
        "loan_id,bank1,bank2,size / 1,1,2,5 / 2,2,1,1",
        "year,i,j,w / 2020,1,2,5 / 2020,2,1,1",
        ",1.000,2.000 / 1.000,0,5 / 2.000,1,0",
    ],
)
def test_exposures_among_numbered_banks(file, text):
    assert read_exposures(file(text), []).to_dict("index") == {
        "1": {"1": 0, "2": 5},
        "2": {"1": 1, "2": 0},
    }


@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        (",A,B,C / A,0,5,1 / C,1,2,0", ["matrix-cut"]),
        (",A,B / A,0,5 / B,1,0 / C,1,2", ["matrix-cut"]),
        (",A,B,C / A,0,5,1 / B,1,0,2 / C,1", ["last-row-short"]),
        (",A,B,Grand Total / A,,5,5 / B,1,,1 / C,1,2,3 / Grand Total,2,7,9", []),
        ("Interbank liabilities / ,A,B / A,0,5 / B,1,0", ["may-be-debts"]),
        ("Interbank liabilities / Debtor,A,B / A,0,5 / B,1,0", []),
    ],
)
def test_a_matrix_that_may_be_cut_or_of_debts_is_doubted(file, text, doubts):
    assert [note.code for note in layout_of(read_exposures(file(text), [])).doubts] == doubts


def test_the_regulators_own_file_gives_the_clean_table(data_folder):
    real = Supervision(data_folder)
    raw = read_banks(real.folder / "raw_fry15_snapshot_20231231.csv", [])
    assert is_fry15(raw)
    domestic = fry15_filers(raw, "domestic", []).rename(columns=indicator_key)
    clean = real["us_banks_2023"].rename(columns=indicator_key)
    np.testing.assert_allclose(domestic.loc[clean.index, clean.columns], clean, atol=0.006)
    # The clean table leaves out the one filer that has a gap.
    assert [*domestic.index.difference(clean.index)] == ["FLAGSTAR FINANCIAL, INC."]
    companies, banks = (
        fry15_filers(raw, f"with {kind}", []).index
        for kind in ("holding companies", "foreign banks")
    )
    assert (len(companies), len(banks)) == (38, 41)
    assert set(companies) & set(banks) == set(domestic.index)


def test_the_european_banks_files(data_folder):
    real = Supervision(data_folder)
    banks = read_banks(real.folder / "eba_banks_2015.csv", [])
    np.testing.assert_array_equal(banks, real["eba_banks_2015"].drop(columns="Country"))
    for name in ("eba_sparse_exposures_2015", "expected_entropy_matrix"):
        lent = read_exposures(real.folder / f"{name}.csv", []).sum(axis=1)
        np.testing.assert_allclose(lent[banks.index], banks["Institutions"], atol=0.5)


def test_ambiguous_dates_are_asked_about(file):
    path = file("Bank,Date,Assets / Alder,01/02/2024,5 / Alder,03/05/2023,4")
    with pytest.raises(Question, match=f"^{path.name}.*Which comes first") as asked:
        read_banks(path, [])
    assert (asked.value.option, asked.value.file) == ("date_order", path)


def test_a_bank_with_several_rows_is_refused_with_the_column_that_tells_them_apart(tmp_path):
    rows = "Bank,Scenario,Assets,Loans / Alder,base,9,3 / Alder,adverse,8,2 / Birch,base,5,1"
    (path := tmp_path / "banks.csv").write_text(rows.replace(" / ", "\n"))
    with pytest.raises(XlriskError, match='base, adverse under "Scenario"'):
        read_banks(path, [])
