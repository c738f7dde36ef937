"""The cycle workbook, sheet by sheet. Either half stands without the other."""

from typing import TypeVar

from xlrisk.errors import EstimationError
from xlrisk_workbooks.kit import Book, paragraph, tr, xl
from xlrisk_workbooks.studies.cycle import (
    checks,
    credit,
    growth,
    key_figures,
    published,
    record,
    summary,
)
from xlrisk_workbooks.studies.cycle.data import STABILITY
from xlrisk_workbooks.studies.cycle.finding import finding
from xlrisk_workbooks.studies.cycle.quarters import Forecast, Gap, compute_forecast, compute_gap

_Part = TypeVar("_Part")

_NO_GAP = tr("There is no credit gap.")
_LACKS_CREDIT = tr(
    'It needs a series with the role "Credit to GDP", or "Credit" and "Nominal GDP".'
)
_LACKS_GROWTH = tr('It needs a series with the role "GDP growth" or "Real GDP".')


def outline(book: Book) -> None:
    page, history = book.summary, book.wide_page("Through time", "The figures in every quarter")
    of_credit = compute_gap(book, history)
    gap = _made(book, of_credit, tr("The data give a credit gap."), _NO_GAP, _LACKS_CREDIT)
    of_growth = compute_forecast(book, history, gap)
    forecast = _made(
        book,
        of_growth,
        tr("The data give a growth at risk."),
        tr("There is no growth at risk."),
        _LACKS_GROWTH,
    )
    if not (gap or forecast):
        reasons = [str(reason) for reason in (of_credit, of_growth) if reason]
        raise EstimationError(" ".join(reasons) or f"{_NO_GAP} {_LACKS_CREDIT}")

    key_figures.report(book, gap, forecast)
    book.conclude(finding(book, gap, forecast))
    summary.lay_out(book, gap, forecast)
    _explain_inputs(book, gap, forecast)
    coefficients = None
    if gap:
        of_the_gap = credit.lay_out(book, gap, history)
        page.charts(of_the_gap.gap, rows=19)
        page.text(of_the_gap.starts)
        summary.remark_on_gap(book, gap)
        published.lay_out_gap(book, gap)
        checks.check_gap(book, gap)
    if forecast:
        figures = growth.lay_out(book, forecast)
        page.charts(figures.fan, rows=19)
        if scored := _made(
            book,
            record.lay_out(book, forecast, history),
            tr("The data give a record out of sample."),
            tr("There is no record out of sample, so the forecast is untested."),
        ):
            page.text(scored.verdict)
            checks.check_record(book, scored)
        coefficients = figures.coefficients
        summary.remark_on_forecast(book, forecast, int(coefficients["Rows used"][0].value))
        checks.check_forecast(book, forecast, coefficients)
    published.lay_out_growth(book, forecast, coefficients)


def _made(
    book: Book, part: _Part | str, label: str, absence: str, lacking: str = ""
) -> _Part | None:
    """The part, or None once Summary has said why: by a failed check if its data were refused."""
    if not isinstance(part, str):
        return part
    if part:
        book.check(label, xl.AND(False), paragraph(absence, part, tr("Then press Rebuild.")).value)
    book.summary.text(paragraph(absence, part or lacking).value, "banner" if part else "note")
    return None


def _explain_inputs(book: Book, gap: Gap | None, forecast: Forecast | None) -> None:
    reasons: dict[str, str] = {}
    if STABILITY not in book.tables:
        reasons["stress"] = tr("This does not apply, because no stability workbook was imported.")
    if not gap:
        reasons |= dict.fromkeys(
            ("smoothing", "low", "high", "min_rows", "gap_as_condition"),
            tr("This does not apply, because the workbook has no credit gap."),
        )
    if not forecast:
        reasons |= dict.fromkeys(
            ("horizon", "alpha", "threshold", "gap_as_condition", "stress"),
            tr("This does not apply, because the workbook has no growth at risk."),
        )
    for name, reason in reasons.items():
        book.explain_input(name, reason)
