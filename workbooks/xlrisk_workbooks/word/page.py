"""The page: always A4 portrait, with margins that leave room for tables and charts."""

from dataclasses import asdict, dataclass, replace

from xlrisk_workbooks.word.markup import TWIPS_A_CM, Element, element, first

_A4_WIDTH, _A4_HEIGHT = 11906, 16838
_LEAST_TEXT_WIDTH, _LEAST_TEXT_HEIGHT = 14.5 * TWIPS_A_CM, 21 * TWIPS_A_CM


@dataclass(frozen=True)
class Margins:
    """In twips. `header` and `footer` are their distances from the paper's edge."""

    top: int = 2 * TWIPS_A_CM
    right: int = 2 * TWIPS_A_CM
    bottom: int = 2 * TWIPS_A_CM
    left: int = 2 * TWIPS_A_CM
    header: int = TWIPS_A_CM
    footer: int = TWIPS_A_CM

    @property
    def text_width(self) -> int:
        return _A4_WIDTH - self.left - self.right

    @property
    def text_height(self) -> int:
        return _A4_HEIGHT - self.top - self.bottom

    def page_setup(self) -> list[Element]:
        return [
            element("w:pgSz", w=_A4_WIDTH, h=_A4_HEIGHT),
            element("w:pgMar", **asdict(self), gutter=0),
        ]


def margins_of(section: Element) -> Margins:
    """Gives a section's margins, with the usual ones across or down if they leave too little."""
    usual, stated = Margins(), {}
    for side in asdict(usual):
        # A negative margin is one that a tall header does not push.
        twips = (first(section, f"w:pgMar/@w:{side}") or "").removeprefix("-")
        if twips.isdecimal() and len(twips) <= len(str(_A4_HEIGHT)):
            stated[side] = int(twips)
    margins = Margins(**stated)
    if margins.text_width < _LEAST_TEXT_WIDTH:
        margins = replace(margins, left=usual.left, right=usual.right)
    if min(margins.text_height, _A4_HEIGHT - margins.header - margins.footer) < _LEAST_TEXT_HEIGHT:
        margins = Margins(left=margins.left, right=margins.right)
    return margins
