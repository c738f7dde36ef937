"""Lists the labels of files and roles, so that the catalogues translate them for a report.

The labels themselves stay unmarked, because workbooks save them and formulas look them up.
"""

from xlrisk.notation.wording import marked_as, tr

_FILES = (
    *(tr("Prices"), tr("Market values"), tr("Shares"), tr("Liabilities"), tr("Assets")),
    *(tr("Book equity"), tr("Market"), tr("Countries"), tr("Economy"), tr("Banks")),
    *(tr("Exposures"), tr("Holdings"), tr("Shocks"), tr("Indicators"), tr("Scheme")),
    *(tr("Totals"), tr("Buckets"), tr("Groups"), tr("Srisk"), tr("Stability")),
    *(tr("Scenarios"), tr("Liquidity rates"), tr("Other figures")),
)
_ROLES = (
    *(tr("Bank"), tr("Bank or index"), tr("Bank index"), tr("Market index"), tr("Indicator")),
    *(tr("Condition"), tr("Class of assets"), tr("GDP"), tr("Consumer prices")),
    *(tr("Treasury rate"), tr("Treasury rate, % a year"), tr("Credit to GDP"), tr("Credit")),
    *(tr("Nominal GDP"), tr("Nominal GDP at an annual rate"), tr("Real GDP")),
    *(tr("Nominal GDP of the last four quarters"), tr("Published gap"), tr("GDP growth")),
    *(tr("GDP growth (annualised)"), tr("GDP growth (quarter on quarter)")),
    *(tr("GDP growth (year on year)"), tr("Capital"), tr("Total assets"), tr("Lending")),
    *(tr("Borrowing"), tr("Outside assets"), tr("Outside debt"), tr("RWA"), tr("Minimum")),
    *(tr("Profit"), tr("Loans"), tr("Performing"), tr("NPL"), tr("Substandard")),
    *(tr("Doubtful"), tr("Loss", "a class of bad loans"), tr("Provisions"), tr("Collateral")),
    *(tr("Bonds"), tr("Duration"), tr("Bonds at cost"), tr("Fair value"), tr("FX position")),
    *(tr("FX loans"), tr("FX RWA"), tr("Equities"), tr("Cash"), tr("Demand deposits")),
    *(tr("Term deposits"), tr("Wholesale funding")),
)
_CONTENTS = (
    tr("shares", "what a file holds"),
    tr("countries", "what a file holds"),
    tr("banks", "what a file holds"),
    tr("exposures", "what a file holds"),
    tr("holdings", "what a file holds"),
    tr("shocks", "what a file holds"),
    tr("indicators", "what a file holds"),
    tr("scheme", "what a file holds"),
    tr("totals", "what a file holds"),
    tr("buckets", "what a file holds"),
    tr("groups", "what a file holds"),
    tr("srisk", "what a file holds"),
    tr("stability", "what a file holds"),
    tr("scenarios", "what a file holds"),
    tr("liquidity rates", "what a file holds"),
)


def marked_label(label: str) -> str:
    """The label of a file or a role, marked for translation. Any other text stays as it is."""
    return marked_as(label, *_FILES, *_ROLES)


def marked_content(label: str) -> str:
    """The label of a file without dates, as it stands within a sentence."""
    return marked_as(label.lower(), *_CONTENTS)
