"""Draws the manual's pictures from the templates: python docs/pictures/draw.py [NAME...]

Calc recalculates each template on its simulated sample and prints it. A picture is the part of a
page that holds some given texts. It needs LibreOffice, the Carlito font, Poppler's tools and
ImageMagick.
"""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from lxml import html
from scipy import ndimage

from xlrisk_install.calc import recalculation
from xlrisk_install.calc.package import Package
from xlrisk_install.calc.session import Session, headless_calc

HERE = Path(__file__).resolve().parent
TEMPLATES = HERE.parents[1] / "workbooks"

_POINTS_AN_INCH = 72
_SEARCH_PIXELS_A_POINT = 4
_MARGIN_POINTS = 1.5
_PAPER_WHITE = 250


@dataclass(frozen=True)
class Picture:
    template: str
    texts: tuple[str, ...]
    """How some lines of one page start. Each brings the chart or the shaded cells around it."""
    pixels_wide: int = 900


PICTURES = {
    "summary": Picture("monitor", ("Systemic-risk monitor", "Simulated data", "Hazel"), 1100),
    "monitor": Picture("monitor", ("Who would suffer, and who",)),
    "confidence": Picture("monitor", ("Euler indicator, with 90%", "MES, with 90%")),
    "forecasts": Picture("monitor", ("The banks together, against",)),
    "system-wide": Picture("monitor", ("How far the banks move as one", "Turbulence")),
    "euler": Picture("euler", ("SRI by TVaR, with 90%",), 520),
    "copulas": Picture("euler", ("Figure 3. Map of extreme dependence",), 800),
    "srisk": Picture("srisk", ("SRISK today",)),
    "stability": Picture("stability", ("Stress in each group now", "The index (IASF)")),
    "network": Picture("network", ("Effect on the others", "Capacity for contagion")),
    "default": Picture("default", ("Distance over the whole period", "The system's distance")),
    "cycle": Picture("cycle", ("The credit-to-GDP gap",)),
    "importance": Picture("importance", ("Scores, with systemic banks",)),
    "interbank": Picture("interbank", ("Contagion against vulnerability",)),
    "stress": Picture("stress", ("What moves the system's capital ratio",)),
}


@dataclass(frozen=True)
class Box:
    """In points from the top left corner of a page."""

    left: float
    top: float
    right: float
    bottom: float

    def __or__(self, other: "Box") -> "Box":
        return Box(
            min(self.left, other.left),
            min(self.top, other.top),
            max(self.right, other.right),
            max(self.bottom, other.bottom),
        )

    def surrounds(self, other: "Box") -> bool:
        across, down = (other.left + other.right) / 2, (other.top + other.bottom) / 2
        return self.left < across < self.right and self.top < down < self.bottom


def _output(*command: object, given: bytes | None = None) -> bytes:
    words = [str(word) for word in command]
    return subprocess.run(words, input=given, stdout=subprocess.PIPE, check=True).stdout


def _printed(template: str, session: Session) -> Path:
    pdf = session.folder / f"{template}.pdf"
    if not pdf.exists():
        recalculation.load(Package(TEMPLATES / f"{template}.xlsm"), session)
        session.ask("calculate")
        session.ask("write", str(pdf))
    return pdf


def _find(pdf: Path, texts: tuple[str, ...]) -> tuple[int, list[Box]]:
    """The first page that has all the texts, and the highest line on it that starts with each."""
    layout = html.fromstring(_output("pdftotext", "-bbox-layout", pdf, "-").decode())
    for number, page in enumerate(layout.iter("page"), 1):
        lines = [
            (
                " ".join(line.text_content().split()),
                Box(*(float(line.get(side)) for side in ("xmin", "ymin", "xmax", "ymax"))),
            )
            for line in page.iter("line")
        ]
        found = [[box for line, box in lines if line.startswith(text)] for text in texts]
        if all(found):
            return number, [min(boxes, key=lambda box: box.top) for boxes in found]
    sys.exit(f"No page of {pdf.stem} has lines that start with {texts}.")


def _page(pdf: Path, page: int, pixels_a_point: float, *options: object) -> bytes:
    resolution = pixels_a_point * _POINTS_AN_INCH
    return _output("pdftoppm", "-f", page, "-l", page, "-r", resolution, *options, pdf)


def _shapes(pdf: Path, page: int) -> list[Box]:
    """The extent of each connected patch of ink, such as a chart's frame."""
    scale = _SEARCH_PIXELS_A_POINT
    _, size, _, pixels = _page(pdf, page, scale, "-gray").split(b"\n", 3)
    grey = np.frombuffer(pixels, np.uint8).reshape(-1, int(size.split()[0]))
    patches, _ = ndimage.label(grey < _PAPER_WHITE)
    return [
        Box(across.start / scale, down.start / scale, across.stop / scale, down.stop / scale)
        for down, across in ndimage.find_objects(patches)
    ]


def draw(picture: Picture, pdf: Path, target: Path) -> None:
    page, lines = _find(pdf, picture.texts)
    shapes = [shape for shape in _shapes(pdf, page) if any(map(shape.surrounds, lines))]
    box = lines[0]
    for part in (*lines, *shapes):
        box |= part
    width = box.right - box.left + 2 * _MARGIN_POINTS
    height = box.bottom - box.top + 2 * _MARGIN_POINTS
    scale = picture.pixels_wide / width
    crop = {"-x": box.left - _MARGIN_POINTS, "-y": box.top - _MARGIN_POINTS}
    crop |= {"-W": width, "-H": height}
    options = [word for flag, points in crop.items() for word in (flag, round(points * scale))]
    pixels = _page(pdf, page, scale, *options)
    _output("convert", "-", "+dither", "-colors", 128, "-strip", f"PNG8:{target}", given=pixels)


def main(names: list[str]) -> None:
    if not set(names) <= set(PICTURES):
        sys.exit(f"The pictures are: {', '.join(PICTURES)}.")
    with headless_calc() as session:
        for name in names or PICTURES:
            picture, target = PICTURES[name], HERE / f"{name}.png"
            draw(picture, _printed(picture.template, session), target)
            print(f"{target.name}: {target.stat().st_size / 1000:.0f} KB")


if __name__ == "__main__":
    main(sys.argv[1:])
