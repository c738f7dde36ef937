"""Reads a Word report back."""

import zipfile

import docx

from xlrisk_workbooks.word import blocks


def paragraphs(path, style=None):
    found = docx.Document(path).paragraphs
    return [one.text for one in found if style is None or one.style.name == style]


def tables(path):
    found = docx.Document(path).tables
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in found]


def all_text(path):
    cells = (cell for table in tables(path) for row in table for cell in row)
    return "\n".join([*paragraphs(path), *cells])


def every_byte(path):
    """Of its parts, and of the workbooks that its charts embed."""
    with zipfile.ZipFile(path) as package:
        return b"".join(
            every_byte(package.open(name)) if name.endswith(".xlsx") else package.read(name)
            for name in package.namelist()
        )


def texts_of(report):
    """Those of a report that has not been written yet, less the insides of its charts."""
    yield from (report.title, *report.subtitles, *vars(report.labels).values())
    for block in report.blocks:
        if isinstance(block, blocks.Table):
            yield block.caption
            yield from (cell.text for row in (block.header, *block.rows) for cell in row)
        else:
            yield block.caption if isinstance(block, blocks.Figure) else block.text
