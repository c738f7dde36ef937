"""The studies of a review: reading their workbooks, and refreshing them in turn."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from graphlib import TopologicalSorter
from pathlib import Path

import pandas as pd

from xlrisk.errors import InputError, XlriskError
from xlrisk.notation.phrases import listed
from xlrisk.notes import sentences
from xlrisk.safeguards.new_files import failure_in_words
from xlrisk_workbooks import progress
from xlrisk_workbooks.kit import Book, FileOption, SavedBook, Study
from xlrisk_workbooks.loading import paths
from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
from xlrisk_workbooks.loading.questions import without_flags
from xlrisk_workbooks.loading.sources import is_same
from xlrisk_workbooks.renewal import Renewal
from xlrisk_workbooks.report.remarks import remarks_for_analyst
from xlrisk_workbooks.studies import study_names

_ASKS = (
    "It has no results yet: {question} Answer on its Sources sheet and save it. Then press Refresh "
    "in the review again."
)
_NOT_REFRESHED = "It was not refreshed. {reason}"
_UNASKED = (
    "It reads paths outside the review's folder: {paths}. Press Refresh again, which asks for them."
)


@dataclass(frozen=True)
class Member:
    path: str
    """Whole, unless the review has no folder for it to start from."""
    name: str = ""
    """That of its template, as far as it is known."""
    renewal: Renewal | None = None
    """None if the workbook cannot be opened."""
    book: Book | None = None
    """None if the study is missing from the review."""
    remarks: tuple[str, ...] = ()
    """For the analyst, in English."""
    links: Mapping[str, str] = field(default_factory=dict)
    """The workbooks of other studies that it reads, by their templates' names."""

    @property
    def file_name(self) -> str:
        return Path(self.path).name

    def noting(self, *remarks: str) -> "Member":
        return replace(self, remarks=(*self.remarks, *remarks))

    def reads_outside(self, home: Path | None) -> list[str]:
        """What its Refresh would read outside both its own folder and the review's."""
        beyond = self.renewal.outside_paths() if self.renewal else []
        return [one for one in beyond if paths.is_link(one) or paths.outside(one, home)]


def opened(path: Path) -> Member:
    """Refuses a file that is not the workbook of a study."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check its name and folder.")
    saved = SavedBook(path, home=path.parent)
    if saved.study_name not in study_names():
        raise InputError(
            f"{path.name} is a {saved.study_name[:20]} workbook, and a review takes the workbooks "
            "of studies. Choose those made from templates such as monitor and srisk."
        )
    renewal, rows = Renewal(saved, saved.successor()), saved.sources().files
    links = {
        option.name: paths.whole(row.path, saved.home) or row.path
        for option in _linked_inputs(renewal.study)
        for row in rows
        if is_same(row.holds, option.label)
    }
    return Member(str(path), saved.study_name, renewal, links=links)


def listed_at(typed: str, name: str, home: Path | None) -> Member:
    """A row of the review's Sources. A workbook that has gone does not stop the others."""
    try:
        return opened(paths.one_file_at(typed, home, "A study's workbook"))
    except (XlriskError, OSError) as failure:
        return Member(paths.whole(typed, home) or typed, name, remarks=(_in_words(failure),))


def remarks_on(members: Sequence[Member]) -> list[str]:
    return [f"{one.file_name}: {remark}" for one in members for remark in one.remarks]


def require_one_of_each(members: Sequence[Member]) -> None:
    for name in study_names():
        if len(same := [one.file_name for one in members if one.name == name]) > 1:
            raise InputError(
                f"A review takes one workbook of each template, and these are all {name} "
                f"workbooks: {listed(same)}. Keep the latest one."
            )


def calculated(member: Member, language: str) -> Member:
    """With its results, from its present Inputs and data."""
    if (renewal := member.renewal) is None:
        return member
    if renewal.saved.is_asking:
        question = next(iter(renewal.saved.outcome()), "")
        return member.noting(_ASKS.format(question=question))
    if member.book is not None and member.book.language.code == language:
        return member
    try:
        with progress.part_of(member.name):
            book = renewal.as_it_stands(language)
    except (XlriskError, OSError) as failure:
        return replace(member, book=None).noting(_in_words(failure))
    return replace(member, book=book).noting(*remarks_for_analyst(book, renewal.saved))


def refreshed(
    members: Sequence[Member], day: pd.Timestamp, home: Path | None, allowed: Collection[str]
) -> list[Member]:
    """In the order given, though each is refreshed after those whose workbooks it reads."""
    by_name = {one.name: one for one in members if one.renewal}
    order = TopologicalSorter({name: [*one.links] for name, one in by_name.items()})
    for name in filter(by_name.__contains__, order.static_order()):
        with progress.part_of(name):
            by_name[name] = _refreshed(by_name[name], by_name, day, home, allowed)
    return [by_name[one.name] if one.renewal else one for one in members]


def _refreshed(
    member: Member,
    others: Mapping[str, Member],
    day: pd.Timestamp,
    home: Path | None,
    allowed: Collection[str],
) -> Member:
    renewal = member.renewal
    assert renewal is not None
    is_dated = any(sheet.is_dated for sheet in renewal.study.sheets)
    links = dict(_new_links(member, others))
    try:
        if unasked := [one for one in member.reads_outside(home) if one not in allowed]:
            raise InputError(_UNASKED.format(paths=listed(unasked)))
        last = f"{day:%Y-%m-%d}" if is_dated else None
        new = renewal.refresh(renewal.outside_paths(), last, links)
        # The analyst may never open the new workbook, which says what it has dropped or replaced.
        edits = sentences(filter(is_edit_remark, new.book.data.notes)) if new.book else ()
        return replace(opened(new.path), book=new.book).noting(*edits)
    except (XlriskError, OSError) as failure:
        return member.noting(_NOT_REFRESHED.format(reason=_in_words(failure)))


def _new_links(member: Member, others: Mapping[str, Member]) -> Iterator[tuple[str, Path]]:
    """Where the other study is missing, the earlier workbook stays, and the review says so."""
    assert member.renewal is not None
    for option in _linked_inputs(member.renewal.study):
        other = others.get(option.name) if option.name in member.links else None
        if other and other.renewal and not other.renewal.saved.is_asking:
            yield option.label, Path(other.path)


def _linked_inputs(study: Study) -> list[FileOption]:
    return [one for one in study.files if one.holds == "a workbook"]


def _in_words(failure: XlriskError | OSError) -> str:
    return without_flags(failure) if isinstance(failure, XlriskError) else failure_in_words(failure)
