"""A template together with the code that fills it, and the building of its workbook."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.parameters import LANGUAGE
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.language.catalogue import language_named, speaking
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.loader import Loader


@dataclass(frozen=True)
class Study(Template):
    sample: Callable[[], StudyData]
    load: Callable[[Loader], StudyData]
    """From the user's files, for `xlrisk new`, Import data and Refresh."""
    prepare: Callable[[StudyData], StudyData]
    """Aligns and checks any data, loaded or pasted, before they go on the sheets."""
    outline: Callable[[Book], None]
    former_samples: tuple[Callable[[], StudyData], ...] = field(default=(), kw_only=True)
    """Those that earlier releases shipped, which must still be known as simulated."""


def build(study: Study, data: StudyData, given: Mapping[str, object] | None = None) -> Book:
    """Lay out a study's workbook on these data; `given` holds the Inputs that are not defaults."""
    return lay_out(study, study.prepare(data), given or {})


def lay_out(study: Study, prepared: StudyData, given: Mapping[str, object]) -> Book:
    code = LANGUAGE.value(given.get(LANGUAGE.name), prepared)
    with speaking(language_named(str(code))):
        book = Book(study, prepared, given)
        study.outline(book)
    return book
