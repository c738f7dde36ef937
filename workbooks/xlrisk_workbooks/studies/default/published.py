"""The Published sheet: the paper's tables beside this workbook's figures."""

from collections.abc import Mapping, Sequence

from xlrisk_workbooks.kit import Book, Figure, Ref, Table, compare, find_banks, xl
from xlrisk_workbooks.kit.formulas.phrases import iso_date
from xlrisk_workbooks.kit.styles import SCIENTIFIC, SHORT
from xlrisk_workbooks.studies.default import paper
from xlrisk_workbooks.studies.default.model import SIGMA, THREE_PLACES, Fits
from xlrisk_workbooks.studies.default.probabilities import QUARTER_PD, Risks
from xlrisk_workbooks.studies.default.series import Quarters


def lay_out(book: Book, quarters: Quarters, statistics: Table, fits: Fits, risks: Risks) -> None:
    page, names = book.published, quarters.banks.header.values
    found = find_banks(paper.BANKS, names, paper.OTHER_NAMES)
    dates = quarters.banks.labels
    same = book.compare_with_study(
        xl.AND(
            len(found) == len(paper.BANKS),
            iso_date(dates[0]).eq(paper.FIRST_QUARTER),
            iso_date(dates[-1]).eq(paper.LAST_QUARTER),
        ),
        "These are the study's banks and quarters. The paper does not list its instruments, so "
        "only its Table 1 can be reproduced exactly.",
        f"{', '.join(paper.BANKS)}; quarters to {paper.FIRST_QUARTER} through {paper.LAST_QUARTER}",
    )

    def of_banks(
        printed: Mapping[str, Sequence[float]], ours: Mapping[str, Ref], number_format: str
    ) -> list[Figure]:
        return [
            Figure(
                f"{label}, {bank}",
                value,
                ours[label][found[bank]] if bank in found else None,
                paper.ROUNDING,
                number_format,
                paper.NOTES.get((label, bank), ""),
            )
            for label, values in printed.items()
            for bank, value in zip(paper.BANKS, values, strict=True)
        ]

    system = [
        Figure(
            "PD, one quarter",
            paper.SYSTEM_PD,
            risks.table[QUARTER_PD][-1],
            0.005,
            SCIENTIFIC,
            "See below.",
        ),
        Figure(
            SIGMA, paper.IMPLIED_SIGMA, fits.system.row(SIGMA), 0.05, SHORT, "Implied by its PD."
        ),
    ]
    compare(page, "Figure 3. The system's PD", system, same, paper.ON_THE_PD)
    described = {label: statistics[label] for label in paper.TABLE_1}
    compare(
        page,
        "Table 1. Returns",
        of_banks(paper.TABLE_1, described, THREE_PLACES),
        same,
        paper.ON_TABLE_1,
    )
    pooled = [Figure(label, value, number_format=SHORT) for label, value in paper.TABLE_2.items()]
    compare(page, "Table 2. Unit-root tests", pooled, same, paper.ON_TABLE_2)
    estimated = {label: fits.banks.row(label) for label in paper.TABLE_3}
    compare(
        page,
        "Table 3. Betas",
        of_banks(paper.TABLE_3, estimated, THREE_PLACES),
        same,
        paper.ON_TABLE_3,
    )
    appendix = [
        Figure(label, value, fits.system.row(label), paper.ROUNDING, THREE_PLACES)
        for label, value in paper.APPENDIX.items()
    ]
    compare(page, "Appendix table. The bank index", appendix, same, paper.ON_THE_APPENDIX)
