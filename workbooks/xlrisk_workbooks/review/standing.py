"""What a review says of each study: its date, and why it is missing or must be read with care."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from xlrisk_workbooks.kit import say
from xlrisk_workbooks.language.catalogue import current_language
from xlrisk_workbooks.language.conventions import day_in_words
from xlrisk_workbooks.review.members import Member
from xlrisk_workbooks.studies import study_named, study_names

# A quarter may end in a weekend or a run of holidays.
_SAME_DATE = pd.Timedelta(days=7)


def title_of(member: Member) -> str:
    if member.name not in study_names():
        return member.file_name
    return current_language().text(study_named(member.name).title)


def heading_of(member: Member) -> str:
    if member.book is None or member.book.as_of is None:
        return title_of(member)
    day = day_in_words(member.book.as_of)
    return f"{title_of(member)} ({day})"


def absence_of(member: Member) -> str:
    if member.renewal and member.renewal.saved.is_asking:
        told = say("This study is missing, because a question on its data has not been answered.")
    else:
        told = say("This study is missing, because its workbook could not be read or calculated.")
    return str(told.value)


def caveats_on(member: Member, members: Sequence[Member], day: pd.Timestamp | None) -> list[str]:
    """Those that only the review can know."""
    return [*_on_date(member, day), *_on_links(member, members)]


def _on_date(member: Member, day: pd.Timestamp | None) -> Iterator[str]:
    assert member.book is not None
    if (own := member.book.as_of) is None:
        yield say("This study's data have no date, so they may be of another period.").value
    elif day is not None and not day - _SAME_DATE <= own <= day:
        yield say(
            "These figures are as of {own}, whereas the review is as of {day}.",
            own=day_in_words(own),
            day=day_in_words(day),
        ).value


def _on_links(member: Member, members: Sequence[Member]) -> Iterator[str]:
    for other in members:
        read = member.links.get(other.name)
        if read is not None and Path(read) != Path(other.path):
            yield say(
                "This study uses figures from {file}, which is not the workbook that this review "
                'has for "{title}".',
                file=Path(read).name,
                title=title_of(other),
            ).value
