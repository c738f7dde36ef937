"""Checks the instruments of the APT equations, and names the equations that fail."""

from xlrisk.default.apt import J_SIGNIFICANCE, ROWS_PER_INSTRUMENT, WEAK_F
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, Ref, Table, count_true, say, xl

STRENGTH, J_P_VALUE = tr("Cragg-Donald F"), tr("J p-value")
INSTRUMENTS, ROWS_USED = tr("Instruments"), tr("Rows used")
IN_DOUBT = tr(
    "Warning: the instruments do not pass all of their tests, so the figures by GMM are in doubt. "
    "Compare them with the distances by least squares."
)


def check_instruments(book: Book, tests: Table) -> Ref:
    """Gives a sentence on their state. `tests` has a row an equation."""
    # Text sorts after every number, so an equation without the figure is not counted.
    is_weak = tests[STRENGTH] < book.keep("Lowest F of strong instruments", WEAK_F)
    is_rejected = tests[J_P_VALUE] < book.keep("Significance of the J test", J_SIGNIFICANCE)
    needed = tests[INSTRUMENTS] * book.keep("Fewest rows for each instrument", ROWS_PER_INSTRUMENT)
    is_crowded = xl.IF(xl.ISNUMBER(tests[STRENGTH]), needed > tests[ROWS_USED], False)
    problems = (
        (
            tr("The instruments are strong."),
            is_weak,
            tr(
                "The instruments are weak in {count} of {equations} equations ({names}), so the "
                "betas on GDP and inflation are unreliable. Compare with the distances by least "
                "squares."
            ),
        ),
        (
            tr("The J test accepts the instruments."),
            is_rejected,
            tr(
                "The J test rejects the instruments in {count} of {equations} equations ({names}), "
                "so the betas may be biased. Try another number of lags on Inputs."
            ),
        ),
        (
            tr("There are enough quarters for the instruments."),
            is_crowded,
            tr(
                "There are too many instruments for the sample in {count} of {equations} equations "
                "({names}), so the tests are unreliable. Use fewer lags, or a longer period."
            ),
        ),
    )
    equations = book.keep("Equations with instruments", xl.COUNT(tests[STRENGTH]))
    counts = []
    for label, fails, problem in problems:
        counts.append(book.keep("Equations that fail a test", count_true(fails)))
        names = book.names_where("Their names", tests.labels, fails)
        told = say(problem, count=counts[-1], equations=equations, names=names)
        book.check(label, counts[-1].eq(0), told)
    state = xl.IF(
        book.inputs["lags"].eq(0),
        tr("The equations are estimated by least squares, without instruments."),
        xl.IF(
            xl.SUM(*counts) > 0,
            IN_DOUBT,
            tr("The instruments of the GMM estimates pass their tests."),
        ),
    )
    return book.keep("State of the instruments", state)
