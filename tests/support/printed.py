"""Reads back the PDF of a report: each page's text, with the size at which it is printed."""

import math

import numpy as np
from pypdf import PdfReader


def printed_pages(pdf):
    """For each page, its pieces of text as (points, text)."""
    pages = []
    for page in PdfReader(pdf).pages:
        pages.append(pieces := [])

        def note(text, page_matrix, text_matrix, font, size, pieces=pieces):
            turned = np.reshape(text_matrix[:4], (2, 2)) @ np.reshape(page_matrix[:4], (2, 2))
            if text.strip():
                pieces.append((size * math.sqrt(abs(np.linalg.det(turned))), text.strip()))

        page.extract_text(visitor_text=note)
    return pages


def assert_legible(pages):
    """The footer has the type of the page's text. Only charts' labels may be smaller."""
    for number, pieces in enumerate(pages, 1):
        [footer] = {round(size, 1) for size, text in pieces if text == "Page"}
        assert footer >= 9, f"Page {number} has {footer} points. Is Calibri or Carlito installed?"
        assert round(min(pieces)[0], 1) >= 8, (number, min(pieces))
