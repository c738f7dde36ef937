"""A third language that is made from a catalogue alone, and shows which texts have no mark.

It is English in Cyrillic letters, with Russian dates, lists and plural rules. Any word in Latin
letters that is left in a report has either come from the user's data or escaped translation.
"""

import re
from itertools import zip_longest
from string import Formatter, ascii_lowercase

import pandas as pd
from babel.messages import Catalog
from babel.messages.pofile import write_po

from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.sheets.about import about_page
from xlrisk_workbooks.language.catalogue import speaking
from xlrisk_workbooks.language.extraction import marked_texts

CODE = "ru"
_LETTERS = "абцдефгхийклмнопщрстувшжыз"
_CYRILLIC = str.maketrans(ascii_lowercase + ascii_lowercase.upper(), _LETTERS + _LETTERS.upper())
# Acronyms such as SRISK and CoVaR have no two small letters together.
_WORD = re.compile("[A-Za-z']*[a-z]{2}[A-Za-z']*")
_LITERAL = re.compile(r'(=|<>)?"((?:[^"]|"")*)"')
_SHEETS = ("Summary", "Inputs", "Sources", "Checks", "About", "Workings", "Published")
_SHEETS += ("Key figures", "Report history", "Assumptions")


def write_catalogue(folder):
    catalogue = Catalog(locale=CODE)
    for message in filter(lambda one: one.id, marked_texts()):
        if message.pluralizable:
            one, many = map(_in_cyrillic, message.id)
            catalogue.add(message.id, (one, many, many), context=message.context)
        else:
            catalogue.add(message.id, _in_cyrillic(message.id), context=message.context)
    with (folder / f"{CODE}.po").open("wb") as file:
        write_po(file, catalogue)


def _in_cyrillic(wording):
    return "".join(
        text.translate(_CYRILLIC).replace("{", "{{").replace("}", "}}")
        + ("" if place is None else f"{{{place}{':' * bool(spec)}{spec}}}")
        for text, place, spec, _ in Formatter().parse(wording)
    )


class Proofreader:
    """Finds the English in the texts of one workbook's report."""

    def __init__(self, *books, also=()):
        self._of_user = _pattern(
            {CODE, *also, *(text for book in books for text in _users_texts(book))}
        )
        self._on_screen = _pattern({name for book in books for name in _names_on_screen(book)})

    def english_in(self, text, *, may_quote=False):
        """Sheets and options keep their English names where a sentence quotes them."""
        rest = self._of_user.sub(" ", text)
        if may_quote or re.search("[а-я]", text):
            rest = self._on_screen.sub(" ", rest)
        return _WORD.findall(re.sub("[0-9a-f]{64}", "", rest))


def untranslated(book):
    """(place, text) for all the English on the sheets that Export PDF prints.

    It reads the formulas too, for the sentences that other Inputs would bring out. A function's
    own table may keep its English, except on Summary.
    """
    pages = [book.summary, *book.finished.pages]
    with speaking(book.language):
        receipts = book.data.origin.receipts
        about = about_page(book.template, book.data, receipts, in_report=True)
    reader, by_name, found = Proofreader(book), {page.name: page for page in pages}, {}
    for page in (*(one for one in pages if one.in_report), about):
        may_quote = page.name == "About"
        for place, text in (*_cell_texts(page), *_chart_texts(page, by_name)):
            if text != NO_VALUE and reader.english_in(text, may_quote=may_quote):
                found.setdefault(text, f"{page.name} {place}")
    for page in (book.workings, *(one for one in pages if one.in_report)):
        for cells, formula in page.formulas:
            for compared, text in _LITERAL.findall(formula.text):
                if not compared and len(reader.english_in(text, may_quote=True)) > 1:
                    found.setdefault(text, f"formula in {cells.address}")
    return [(place, text) for text, place in found.items()]


def _cell_texts(page):
    skipped = {
        (cell.top, cell.left)
        for cells, formula in page.formulas
        if formula.functions and len(cells) > 1 and page.name != "Summary"
        for cell in cells
    }
    first = 0 if page.name == "Summary" else page.printed_from
    for (row, column), value in page.values.items():
        is_printed = (row == 0 or row >= first) and column not in page.hidden_columns
        is_dressed = (row, column) in page.looks and ";;;" in page.looks[row, column].number_format
        if (
            isinstance(value, str)
            and is_printed
            and not is_dressed
            and (row, column) not in skipped
        ):
            yield f"row {row + 1}", value


def _chart_texts(page, pages):
    for row, _, charts in page.chart_rows:
        for chart in charts:
            axes = filter(None, (chart.x, chart.y, chart.right))
            shown = [chart.title, *(axis.get("name") for axis in axes)]
            unnamed = chart.legend.get("delete_series", ())
            for at, one in enumerate([*chart.series, *filter(None, [getattr(chart, "line", 0)])]):
                is_named = not chart.legend.get("none") and at not in unnamed
                shown += [one["categories"], one["name"] if is_named or "data_labels" in one else 0]
            for text in (text for one in shown for text in _linked(one, pages)):
                yield f"chart on row {row + 1}", text


def _linked(setting, pages):
    if isinstance(setting, Ref):
        cells = setting.values
    elif isinstance(setting, list) and setting[0] in pages:
        sheet, top, left, bottom, right = setting
        rows, columns = range(top, bottom + 1), range(left, right + 1)
        cells = [pages[sheet].values.get((row, column)) for row in rows for column in columns]
    else:
        cells = [setting]
    return [cell for cell in cells if isinstance(cell, str)]


def _users_texts(book):
    data = book.data
    for table in (*data.tables.values(), *([] if data.roster is None else [data.roster])):
        yield from table.columns
        if not isinstance(table.index, pd.DatetimeIndex):
            yield from (*table.index, *table.to_numpy().flat)
    for row in data.origin.series:
        yield from (row.name, row.name_in_file, row.description)
    for receipt in data.origin.receipts:
        yield from (receipt.path, receipt.path.rpartition("/")[2])
    yield from (data.history.institution, data.history.commentary.text)
    yield from (item.subject for entry in data.history.entries for item in entry.items)


def _names_on_screen(book):
    template = book.template
    yield from (*_SHEETS, *(one.sheet for one in template.sheets), template.name, "xlrisk")
    yield from (page.name for page in book.parts)
    for one in template.parameters:
        yield from getattr(one.kind(book.data), "words", ())


def _pattern(texts):
    longest_first = sorted((t for t in texts if isinstance(t, str) and t), key=len, reverse=True)
    return re.compile(
        rf"(?<![A-Za-z])(?:{'|'.join(map(re.escape, longest_first)) or '$^'})(?![a-z])"
    )


def differing_figures(book, other):
    """Where two workbooks of one study differ in anything but their texts.

    It goes by the order of the cells, since longer names may need more rows for a chart.
    """
    pages = zip(*([one.summary, *one.finished.pages] for one in (book, other)), strict=True)
    return [
        (page.name, *pair)
        for page, same in pages
        if page.name != "Report history"
        for pair in zip_longest(_figures_on(page), _figures_on(same))
        if pair[0] != pair[1]
    ]


def _figures_on(page):
    for place, value in sorted(page.values.items()):
        is_text = isinstance(value, str) and value != NO_VALUE
        yield place[1], "text" if is_text else value, page.looks[place].number_format
