"""The review's report: a cover, the main findings, a section for each study, and one annex."""

from collections.abc import Iterator, Sequence

from xlrisk_workbooks.kit import say
from xlrisk_workbooks.language.catalogue import language_named, speaking
from xlrisk_workbooks.report.annex import annex_heading, short_annex
from xlrisk_workbooks.report.sheet_blocks import prose
from xlrisk_workbooks.report.study_report import body, commented, opening, titled
from xlrisk_workbooks.review import standing
from xlrisk_workbooks.review.declaration import REVIEW, Settings
from xlrisk_workbooks.review.members import Member
from xlrisk_workbooks.word.blocks import Block, Heading, Paragraph, Report


def review_report(members: Sequence[Member], settings: Settings) -> Report:
    with speaking(language_named(settings.language)):
        blocks = [*_main_findings(members, settings)]
        present = [(one, one.book) for one in members if one.book is not None]
        for at, (member, book) in enumerate(present):
            blocks.append(Heading(standing.heading_of(member), starts_page=at == 0))
            blocks += [*_own_caveats(member, members, settings), *opening(book), *body(book, 2)]
        blocks.append(annex_heading())
        blocks += [block for _, book in present for block in short_annex(book)]
        institution = settings.own_words.institution
        return titled(REVIEW.title, institution, settings.day, blocks, has_cover=True)


def _main_findings(members: Sequence[Member], settings: Settings) -> Iterator[Block]:
    yield Heading(say("Main findings").value)
    # A bank's failure is the first thing to know, and each study would say it again.
    if exits := dict.fromkeys(
        told for one in members if one.book for told in one.book.cautions.exits()
    ):
        yield Paragraph(" ".join(exits), "caveat")
    for member in members:
        yield Heading(standing.heading_of(member), 2)
        if (book := member.book) is None:
            yield Paragraph(standing.absence_of(member), "caveat")
            continue
        yield prose(book.finding)
        yield from _own_caveats(member, members, settings)
        if book.data.simulated:
            yield Paragraph(say("These results rest on simulated data.").value, "caveat")
        elif len([*opening(book)]) > 1:
            told = say("This finding comes with caveats, which the study's section gives.")
            yield Paragraph(told.value, "note")
    yield from commented(settings.own_words.commentary, settings.day, 2)


def _own_caveats(member: Member, members: Sequence[Member], settings: Settings) -> list[Block]:
    return [Paragraph(one, "caveat") for one in standing.caveats_on(member, members, settings.day)]
