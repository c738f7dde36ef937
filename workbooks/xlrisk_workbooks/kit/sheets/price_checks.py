"""DATA_CHECK's report on a table of prices, and its remarks as sentences for Summary."""

from xlrisk.notation.wording import tr
from xlrisk.prices.checks import LARGE_JUMP, MOST_STALE, OK
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.functions import fn, xl
from xlrisk_workbooks.kit.formulas.gaps import or_na
from xlrisk_workbooks.kit.formulas.lookups import count_true
from xlrisk_workbooks.kit.formulas.phrases import date_text, percent
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.formulas.sentences import paragraph, say, say_plural, when
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.sheets.workings import Workings

_STALE, _SPLITS, _VERDICT = "Stale share", "Suspected splits", "Verdict"
_MOVE, _MOVED_ON = "Largest move", "Largest move on"


def report_on(page: Page, title: str, prices: Table) -> Table:
    formats = dict.fromkeys((_STALE, _MOVE), styles.WHOLE_PERCENT)
    counts = ("Gaps", "Longest gap", "Duplicate dates", "Non-positive prices", _SPLITS)
    formats |= dict.fromkeys(counts, styles.WHOLE)
    return page.table(f"DATA_CHECK: {title}", or_na(fn.DATA_CHECK(prices.all)), formats)


def problems_in(workings: Workings, report: Table) -> tuple[Expr, Expr]:
    """Whether no series has a remark, and what is wrong with the first few that have."""
    has_remark = report[_VERDICT].ne(OK)
    count = workings.keep("Series with a remark", count_true(has_remark))
    most = workings.keep("Most days on which a price may stand still", MOST_STALE, styles.PERCENT)
    jump = workings.keep("Factor by which a price may move in a day", LARGE_JUMP)
    rows = workings.first_where("Series with a remark", report.labels, has_remark)
    told = [workings.keep("Its remark", when(at > 0, _told(report, at, most, jump))) for at in rows]
    more = say_plural(
        "The Checks sheet has a remark on {count} more series.",
        "The Checks sheet has remarks on {count} more series.",
        count - len(rows),
    )
    return count.eq(0), paragraph(*told, when(count > len(rows), more))


def write_verdicts(page: Page, report: Table) -> None:
    """Those that have a remark, again in the part of the sheet that is printed."""
    rows = zip(report.labels, report[_VERDICT], strict=True)
    if remarks := [(name, verdict) for name, verdict in rows if verdict.value != OK]:
        page.heading(tr("DATA_CHECK's remarks in full"))
    for name, verdict in remarks:
        row = page.reserve()
        page.put(row, 0, name, Look("outcome"))
        page.text(verdict, "outcome", row, 1)


def _told(report: Table, at: Ref, most_stale: Ref, large_jump: Ref) -> Expr:
    """The commonest faults have their own sentences, and any other is quoted."""
    name = xl.INDEX(report.labels, xl.MAX(at, 1))
    stale, splits, move, day, verdict = (
        xl.INDEX(report[header], xl.MAX(at, 1))
        for header in (_STALE, _SPLITS, _MOVE, _MOVED_ON, _VERDICT)
    )
    thin = say(
        "{name}'s price did not change on {share} of days, so its risk is probably understated.",
        name=name,
        share=percent(stale, 0),
    )
    places = {"name": name, "size": percent(xl.ABS(move), 0), "day": date_text(day)}
    jumped = xl.IF(
        move < 0,
        say("{name}'s price on {day} is {size} below the one before: confirm it.", **places),
        say("{name}'s price on {day} is {size} above the one before: confirm it.", **places),
    )
    is_jump = xl.IFERROR(xl.OR(1 + move > large_jump, 1 + move < 1 / large_jump), False)
    own = paragraph(
        when(xl.AND(xl.ISNUMBER(stale), stale > most_stale), thin), when(is_jump, jumped)
    )
    quoted = say('The prices of {name} have this remark: "{remark}".', name=name, remark=verdict)
    split = paragraph(quoted, tr("A split would overstate its risk, so use adjusted prices."))
    return xl.IF(splits > 0, split, xl.IF(own.eq(""), quoted, own))
