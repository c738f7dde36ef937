"""Finds the marked texts in the source, and brings each catalogue up to date with them."""

import ast
from collections.abc import Iterator
from pathlib import Path
from string import Formatter

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

import xlrisk
import xlrisk_workbooks
from xlrisk.notes import is_noun
from xlrisk_workbooks.language import catalogue
from xlrisk_workbooks.language.notes import counted_forms

_PACKAGES = (xlrisk, xlrisk_workbooks)
# Where each function takes the literals of one message.
_MESSAGES = {
    "tr": slice(1),
    "say": slice(1),
    "plural": slice(2),
    "say_plural": slice(2),
    "check_each": slice(3, 5),
}


def marked_texts() -> Catalog:
    """Every message, with the files that use it."""
    found = Catalog()
    for package in _PACKAGES:
        root = Path(str(package.__file__)).parent
        for path in sorted(root.rglob("*.py"), key=Path.as_posix):
            place = path.relative_to(root.parent).as_posix()
            for texts, context in _messages_in(path):
                key = texts[0] if len(texts) == 1 else texts
                found.add(key, locations=[(place, 0)], context=context)
    return found


def update_catalogues() -> None:
    """A new message gets a blank translation, and one that is no longer used is dropped."""
    template = marked_texts()
    for path in catalogue.FOLDER.glob("*.po"):
        with path.open("rb") as file:
            own = read_po(file, locale=path.stem)
        own.update(template, no_fuzzy_matching=True, update_creation_date=False)
        with path.open("wb") as file:
            write_po(file, own, width=100, ignore_obsolete=True, include_lineno=False)


def _messages_in(path: Path) -> Iterator[tuple[tuple[str, ...], str | None]]:
    tree = ast.parse(path.read_text(encoding="utf-8"))
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        given = [one.value if isinstance(one, ast.Constant) else None for one in call.args]
        texts = given[_MESSAGES.get(name, slice(0))]
        if texts and all(isinstance(text, str) for text in texts):
            context = str(given[1]) if name == "tr" and len(given) > 1 else None
            yield tuple(map(str, texts)), context
            specs = (spec for _, _, spec, _ in Formatter().parse(str(texts[0])) if spec)
            yield from ((counted_forms(spec), None) for spec in specs if is_noun(spec))
