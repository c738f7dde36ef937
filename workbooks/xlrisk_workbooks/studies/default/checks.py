"""The distances worked out again in plain Excel formulas, and checks of the inputs."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    NO_VALUE,
    PRICES,
    Book,
    count_true,
    cross_check,
    percent,
    say,
    xl,
)
from xlrisk_workbooks.studies.default import roles
from xlrisk_workbooks.studies.default.data import LOWEST_PEAK_RATE
from xlrisk_workbooks.studies.default.model import TERMS, Fits
from xlrisk_workbooks.studies.default.series import Quarters

_DIGITS = 8


def lay_out(book: Book, quarters: Quarters, fits: Fits) -> None:
    _plain_distances(book, quarters, fits)
    prices, economy = book.tables[PRICES], book.tables["economy"]
    book.check(
        tr("Data and Economy hold the same quarters."),
        count_true(prices.labels.ne(economy.labels)).eq(0),
        tr(
            "Data and Economy hold different quarters, so returns may be matched with the wrong "
            "quarter's economy. Press Rebuild on Summary."
        ),
    )
    book.check(
        tr("The Treasury rate is in percent a year."),
        xl.MAX(economy[roles.RATE]) >= book.keep("Lowest usual peak of the rate", LOWEST_PEAK_RATE),
        say(
            "The Treasury rate never exceeds {highest} a year, so it may have been typed as a "
            "decimal, which overstates the excess returns. On Economy, type 4 for 4% a year.",
            highest=percent(xl.MAX(economy[roles.RATE]) / 100, 2),
        ),
    )
    assert book.roster is not None
    stated = book.roster[roles.ROLE]
    built = book.workings.table("Roles as built", {roles.ROLE: stated.values}).labels
    book.check_each(
        tr("The series have the roles that the workbook was built with."),
        book.roster.labels,
        stated.ne(built),
        "The role of {names} was changed on Inputs, and the results still use its old role. Press "
        "Rebuild on Summary.",
        "The roles of {names} were changed on Inputs, and the results still use their old roles. "
        "Press Rebuild on Summary.",
    )


def _plain_distances(book: Book, quarters: Quarters, fits: Fits) -> None:
    dates, factors = quarters.banks.labels, quarters.factors
    has_lags = dates >= xl.INDEX(dates, book.inputs["lags"] + 1)
    plain = []
    for at, returns in enumerate(quarters.returns):
        residuals = returns - quarters.riskfree[0] - fits.of_all("Constant")[at]
        for term, values in zip(TERMS, (quarters.market, factors[0], factors[1]), strict=True):
            residuals -= fits.of_all(term)[at] * values
        used = xl.IF(xl.ISNUMBER(returns) * has_lags, residuals, NO_VALUE)
        plain.append(xl.IFERROR(1 / xl.STDEV(used), NO_VALUE))
    cross_check(
        book,
        tr("distances"),
        "One-quarter distances from the betas, without the add-in",
        ("Bank", quarters.names),
        plain,
        fits.of_all("Distance to default"),
        digits=_DIGITS,
        may_decline=True,
    )
