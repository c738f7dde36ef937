"""Prints what a workbook that a command has written says of itself."""

from pathlib import Path

import typer

# Told apart from 1, a refusal that writes nothing, and 2, a mistyped command.
QUESTIONS_ASKED = 3


def tell_outcome(path: Path) -> None:
    from xlrisk_workbooks.kit import SavedBook
    from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
    from xlrisk_workbooks.review.saved_review import lacks_a_study

    written = SavedBook(path)
    for note in written.notes():
        # The other notes in a workbook of questions are about the earlier data.
        if is_edit_remark(note) or not written.is_asking:
            typer.echo(note, err=True)
    typer.echo("\n".join([*written.outcome(), f"Wrote {path}"]))
    if written.is_asking:
        typer.echo("It has no results yet. Answer on its Sources sheet, and refresh it.")
    if written.is_asking or lacks_a_study(written):
        raise typer.Exit(QUESTIONS_ASKED)
