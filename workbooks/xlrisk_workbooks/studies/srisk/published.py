"""The Published sheet. The paper draws its results and prints no values, so there are few."""

from xlrisk_workbooks.kit import (
    Book,
    Figure,
    Table,
    compare,
    find_banks,
    in_month,
    label_of_highest,
    quarter_of,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT
from xlrisk_workbooks.studies.srisk.panel import Panel

CITATION = tr(
    "Dehmej and Mikou, Indice agrégé de stabilité financière au Maroc, Bank Al-Maghrib working "
    "paper. The workbook's figures are numbered as in the paper."
)

_BANKS = ("ATW", "BOA", "BCP", "CDM", "CIH")
_OTHER_NAMES = {"AWB": "ATW", "BMCE": "BOA"}
_FIRST_MONTH, _LAST_MONTH = "2007-01", "2018-06"
_MISTAKES = (
    "The paper's formula for MES lacks its minus sign, and would give a loss as a negative number.",
    "Its first expectation is printed with the bank's shock; it is that of the market's shock.",
    "Its threshold is printed as 2%; it is a return of -2%.",
)


def lay_out(book: Book, panel: Panel, means: Table) -> None:
    page, dates, inputs = book.published, panel.returns.labels, book.inputs
    names = panel.returns.header.values
    same = book.compare_with_study(
        xl.AND(
            len(find_banks(_BANKS, names, _OTHER_NAMES)) == len(_BANKS) == len(names),
            in_month(dates[0], _FIRST_MONTH),
            in_month(dates[-1], _LAST_MONTH),
        ),
        "These are the study's five banks and dates.",
        "ATW, BOA, BCP, CDM and CIH against MASI, from January 2007 to June 2018",
    )
    peak = quarter_of(label_of_highest(means.labels, means["MES"]))
    compare(
        page,
        "What the paper states",
        [
            Figure("Quarter of the highest MES", "2008 Q4", peak),
            Figure("Capital ratio (k)", 0.08, inputs["capital_ratio"], 1e-9, PERCENT),
            Figure("Market's fall in one day", 0.02, xl.ABS(inputs["threshold"]), 1e-9, PERCENT),
        ],
        same,
        note="The paper draws Figures 1 and 2 without printing their values, and its banks' "
        "liabilities are not public. On public prices of the five banks, this method gives a "
        "value-weighted MES of 2.0% on average and 3.9% in 2008 Q4.",
    )
    page.heading("Where the paper is mistaken")
    for mistake in _MISTAKES:
        page.text(mistake)
