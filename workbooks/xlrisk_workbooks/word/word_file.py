"""Opens someone else's Word file, and refuses one that cannot serve as a house style."""

import io
import posixpath
import zlib
from pathlib import Path
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from docx.oxml.parser import parse_xml
from lxml import etree

from xlrisk.errors import InputError
from xlrisk.reading import refuse_if_encrypted
from xlrisk_workbooks.word.markup import Element, tag

MOST_MEGABYTES = 50
"""Of the file, and of its parts once they are unpacked."""

_COMPOUND_FILE, _ZIP_FILE = b"\xd0\xcf\x11\xe0", b"PK"
_SAVE_AGAIN = "Open it in Word, save it as a Word Document (.docx), and choose that file."
_ZIP_FAULTS = (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError)


class WordFile:
    def __init__(self, path: Path) -> None:
        self._name = path.name
        content = self._content_of(path)
        try:
            self._archive = ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS:
            raise self.damaged() from None
        entries = self._archive.infolist()
        self._check_size(sum(entry.file_size for entry in entries))
        self._entries = {entry.filename.lower(): entry for entry in entries}
        self.main_part = self.related("", "officeDocument") or ""
        if not self.main_part:
            raise self._not_word()
        self.document = self.xml(self.main_part)
        if self.document.tag == "{http://purl.oclc.org/ooxml/wordprocessingml/main}document":
            raise self._refusal(f"is in the Strict Open XML format. {_SAVE_AGAIN}")
        if self.document.tag != tag("w:document"):
            raise self._not_word()

    def read(self, part: str) -> bytes:
        entry = self._entries.get(part.lower())
        if entry is None or entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise self.damaged()
        try:
            with self._archive.open(entry) as stream:
                # With a length, no more is unpacked than the entry declares.
                return stream.read(entry.file_size)
        except _ZIP_FAULTS:
            raise self.damaged() from None

    def xml(self, part: str, root_name: str = "") -> Element:
        """The parser resolves no entities, and Word writes no document type that declares any."""
        try:
            root: Element = parse_xml(self.read(part))
        except etree.XMLSyntaxError:
            raise self.damaged() from None
        if root.getroottree().docinfo.doctype or (root_name and root.tag != tag(root_name)):
            raise self.damaged()
        etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
        return root

    def relationships(self, part: str, kind: str) -> dict[str, str]:
        """Gives the parts of this kind that a part refers to, by id. None is outside the file."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self._entries:
            return {}
        return {
            one.get("Id"): posixpath.normpath(
                posixpath.join("/", folder, unquote(one.get("Target", "")))
            ).lstrip("/")
            for one in self.xml(listing)
            if one.get("Type", "").endswith(f"/{kind}") and one.get("TargetMode") != "External"
        }

    def related(self, part: str, kind: str) -> str | None:
        return next(iter(self.relationships(part, kind).values()), None)

    def damaged(self) -> InputError:
        return self._refusal(f"is damaged. {_SAVE_AGAIN}")

    def _content_of(self, path: Path) -> bytes:
        try:
            if not path.is_file():
                raise self._refusal(
                    f"was not found in {path.absolute().parent}. Check its name and its folder."
                )
            self._check_size(path.stat().st_size)
            content = path.read_bytes()
        except OSError as error:
            raise self._refusal(
                f"cannot be opened ({error.strerror}). Close it in Word, check that you may read "
                "it, and try again."
            ) from None
        try:
            refuse_if_encrypted(content, self._name)
        except InputError:
            # The reader's own message gives the steps for Excel.
            raise self._refusal(
                "is encrypted by a password or a sensitivity label, so xlrisk cannot read it. If "
                "your rules allow, save a copy without that protection (in Word: File, Info, "
                "Protect Document), and choose the copy."
            ) from None
        if content.startswith(_COMPOUND_FILE) and "WordDocument".encode("utf-16-le") in content:
            raise self._refusal(f"is in the old format of Word 97-2003. {_SAVE_AGAIN}")
        if not content.startswith(_ZIP_FILE):
            raise self._not_word()
        return content

    def _check_size(self, size: int) -> None:
        if size > MOST_MEGABYTES * 10**6:
            raise self._refusal(
                f"holds {-(-size // 10**6):,} MB, and the limit is {MOST_MEGABYTES} MB. Only its "
                "styles, header and footer are used, so save a copy without its text and choose "
                "the copy."
            )

    def _not_word(self) -> InputError:
        return self._refusal(
            "is not a Word document. Choose a .docx or .dotx file that has your institution's "
            "styles, header and footer."
        )

    def _refusal(self, cause_and_remedy: str) -> InputError:
        return InputError(f"The house style {self._name} {cause_and_remedy}")
