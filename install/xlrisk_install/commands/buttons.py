"""`xlrisk refresh` and `xlrisk rebuild`: a workbook's buttons, for a team to schedule."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from xlrisk.errors import InputError, XlriskError
from xlrisk.notation.phrases import listed, printable
from xlrisk_install.book_output import checked_output
from xlrisk_install.progress import working

# Told apart from 1, a refusal that writes nothing, and 2, a mistyped command.
QUESTIONS_ASKED = 3

_Book = Annotated[
    Path, typer.Argument(help="A saved workbook made from a template. It is never changed.")
]
_Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="BOOK",
        help="The .xlsm to write. Default: beside the workbook, named by the as-of date.",
    ),
]


def register(app: typer.Typer) -> None:
    app.command()(refresh)
    app.command()(rebuild)


def refresh(
    book: _Book,
    last: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The last date, in place of the one on Sources."),
    ] = None,
    output: _Output = None,
    allow_outside: Annotated[
        bool,
        typer.Option(
            "--allow-outside",
            help="Also read the paths on Sources that lie outside the workbook's folder.",
        ),
    ] = False,
) -> None:
    """Read the files on a workbook's Sources sheet again, and write a new workbook."""
    from xlrisk_workbooks import actions

    def press(path: Path | None) -> Path:
        if (outside := actions.outside_paths(book)) and not allow_outside:
            shown = listed(map(printable, outside), len(outside))
            raise InputError(
                "Nothing was read, because Sources lists paths outside the workbook's folder: "
                f"{shown}. If you trust them, add --allow-outside."
            )
        return actions.refresh(book, allowed=outside, last=last, output=path)

    _run(press, book, output)


def rebuild(book: _Book, output: _Output = None) -> None:
    """Write a new workbook from a workbook's data sheets and Inputs. No other file is read."""
    from xlrisk_workbooks import actions

    _run(lambda path: actions.rebuild(book, output=path), book, output)


def _run(press: Callable[[Path | None], Path], book: Path, output: Path | None) -> None:
    from xlrisk_workbooks.kit import SavedBook
    from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
    from xlrisk_workbooks.loading.questions import without_flags

    if not book.is_file():
        raise InputError(f"There is no file {book}. Check its name and folder.")
    try:
        with working(f"Building from {book.name}"):
            path = press(checked_output(output))
    except XlriskError as refusal:
        # These commands take their answers from the workbook, and have no flags for them.
        raise InputError(without_flags(refusal)) from None
    written = SavedBook(path)
    for note in written.notes():
        # The other notes in a workbook of questions are about the earlier data.
        if is_edit_remark(note) or not written.is_asking:
            typer.echo(note, err=True)
    typer.echo("\n".join([*written.outcome(), f"Wrote {path}"]))
    if written.is_asking:
        typer.echo("It has no results yet. Answer on its Sources sheet, and refresh it.")
        raise typer.Exit(QUESTIONS_ASKED)
