"""The exposures, given or estimated, and the cascades that every sheet draws on."""

from dataclasses import dataclass

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    Operand,
    Page,
    Ref,
    Standings,
    Table,
    fn,
    number_or_na,
    say,
)
from xlrisk_workbooks.kit.styles import WHOLE
from xlrisk_workbooks.studies.interbank.data import BANKS, BORROWING, CAPITAL, EXPOSURES, LENDING

FAILURES, CONTAGION, VULNERABILITY = (
    tr("Failures"),
    tr("Contagion index"),
    tr("Vulnerability index"),
)
MEDIAN_FAILURES, MEDIAN_CONTAGION = tr("Median failures"), tr("Median contagion index")
MEAN_VULNERABILITY = tr("Mean vulnerability index")
SHARE = "0.0%"
FORMATS = {CONTAGION: SHARE, VULNERABILITY: SHARE, "DebtRank": SHARE, "*": WHOLE}


@dataclass(frozen=True)
class Headline:
    """The figures that rank the banks, in the order of Data. From totals they cover many draws."""

    failures: Ref
    contagion: Ref
    vulnerability: Ref


@dataclass(frozen=True)
class System:
    banks: Table
    exposures: Table
    """As given, or else the first draw."""
    totals: tuple[Ref, Ref] | None
    """Lending and borrowing by name, if the exposures are estimated from them."""
    cascades: Table
    """DEFAULT_CASCADE's table for `exposures`."""
    draws: Table | None
    """CASCADE_DRAWS' table, if the exposures are estimated."""
    headline: Headline
    standings: Standings

    @property
    def is_estimated(self) -> bool:
        return self.totals is not None

    @property
    def capital(self) -> Ref:
        return self.banks[CAPITAL]


def compute_system(book: Book) -> System:
    banks, inputs, totals, draws = book.tables[BANKS], book.inputs, None, None
    if (exposures := book.tables.get(EXPOSURES)) is None:
        totals = by_name(book, LENDING, banks[LENDING]), by_name(book, BORROWING, banks[BORROWING])
        title = "One random draw of the sparse estimate: each row lends to each column"
        matrix = fn.INTERBANK_MATRIX(*totals, "sparse", True, inputs["seed"])
        exposures = book.wide_page("Sparse", title).table(None, matrix, "#,##0;;")
        losses = (inputs[name] for name in ("loss_given_default", "funding", "discount"))
        formula = fn.CASCADE_DRAWS(
            *totals, named_capital(book), *losses, True, inputs["draws"], inputs["seed"]
        )
        draws = book.workings.table("CASCADE_DRAWS", formula)
    cascades = book.workings.table("DEFAULT_CASCADE", cascade(book, exposures.all), FORMATS)
    if draws is None:
        headline = Headline(cascades[FAILURES], cascades[CONTAGION], cascades[VULNERABILITY])
    else:
        headline = Headline(
            draws[MEDIAN_FAILURES], draws[MEDIAN_CONTAGION], draws[MEAN_VULNERABILITY]
        )
    standings = Standings(book, cascades.labels, headline.contagion)
    return System(banks, exposures, totals, cascades, draws, headline, standings)


def exposures_page(
    book: Book,
    system: System,
    name: str,
    title: str,
    introduction: Operand,
    *,
    printed: bool = False,
) -> Page:
    """A sheet that rests on `system.exposures`. If those are one draw, it says so.

    One draw is no evidence for a finding that rests on many, so the report then leaves it out.
    """
    if not system.is_estimated:
        return book.page(name, title, introduction, in_report=printed)
    page = book.page(name, title)
    warning = say(
        "This sheet shows one random draw of the exposures (seed {seed}), and another seed can "
        "give very different figures. Summary and Contagion cover all the draws.",
        seed=book.inputs["seed"],
    )
    page.text(warning, "banner")
    page.text(introduction)
    return page


def named_capital(book: Book) -> Ref:
    return book.tables[BANKS].all[:, :2]


def by_name(book: Book, title: str, amounts: Expr) -> Ref:
    """Amounts in the order of Data with the names beside them, as the functions pair by name."""
    shown = number_or_na(amounts) if isinstance(amounts, Ref) else amounts
    return book.workings.table(title, {"Bank": book.tables[BANKS].labels, title: shown}, WHOLE).all


def cascade(
    book: Book, exposures: Expr, lgd: Operand | None = None, trigger: Operand | None = None
) -> Expr:
    """On the Inputs, unless another loss given default is given."""
    inputs = book.inputs
    lgd = inputs["loss_given_default"] if lgd is None else lgd
    return fn.DEFAULT_CASCADE(
        exposures, named_capital(book), lgd, inputs["funding"], inputs["discount"], trigger
    )


def funding_loss(book: Book) -> Expr:
    """What a bank loses on each unit that it had borrowed from a failed one."""
    inputs = book.inputs
    return inputs["funding"] * inputs["discount"] / (1 - inputs["discount"])
