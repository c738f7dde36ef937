"""Builds and searches Office XML. Text enters only as a value, so it never becomes markup."""

import re
from typing import Any, TypeAlias

from docx.oxml.ns import nsmap
from docx.oxml.parser import oxml_parser
from lxml import etree

Element: TypeAlias = Any

NAMESPACES = {prefix: nsmap[prefix] for prefix in ("a", "c", "r", "w", "wp")} | {
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "o": "urn:schemas-microsoft-com:office:office",
    "v": "urn:schemas-microsoft-com:vml",
}
TWIPS_A_CM = 567
"""Word measures in twips, which are twentieths of a point."""

_ODD_BREAKS = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_NOT_FOR_XML = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def tag(name: str) -> str:
    """Gives lxml's form of a name such as "w:p"."""
    prefix, _, local = name.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{local}"


def element(name: str, /, *children: Element, **attributes: object) -> Element:
    """Only Word's own elements have their prefix on their attributes too."""
    prefix = name.partition(":")[0]
    made = oxml_parser.makeelement(tag(name), nsmap={prefix: NAMESPACES[prefix]})
    for key, value in attributes.items():
        made.set(tag(f"w:{key}") if prefix == "w" else key, str(value))
    made.extend(children)
    return made


def with_text(name: str, text: str) -> Element:
    made = element(name)
    made.text = text
    return made


def select(root: Element, path: str, **variables: str) -> list[Element]:
    return etree.XPath(path, namespaces=NAMESPACES)(root, **variables)


def first(root: Element, path: str, **variables: str) -> Element:
    """Gives None if nothing matches."""
    return next(iter(select(root, path, **variables)), None)


def remove(*unwanted: Element) -> None:
    for one in unwanted:
        if (parent := one.getparent()) is not None:
            parent.remove(one)


def unwrap(wrapper: Element, content: list[Element]) -> None:
    """Puts `content` in the place of `wrapper`."""
    for one in content:
        wrapper.addprevious(one)
    remove(wrapper)


def serialized(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", standalone=True)


def printable(text: str) -> str:
    """Drops the characters that XML cannot hold, and makes each kind of line break a newline."""
    return _NOT_FOR_XML.sub("", _ODD_BREAKS.sub("\n", text)).replace("\t", " ")


def on_one_line(text: str) -> str:
    return printable(text).replace("\n", " ")
