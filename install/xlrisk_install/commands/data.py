"""`xlrisk new` and `xlrisk prices`, which read the user's files.

The studies and the reader declare their flags, and loading them would slow every other command.
So these two pass their words on.
"""

import typer


def register(app: typer.Typer) -> None:
    passed_on = {"allow_extra_args": True, "ignore_unknown_options": True}
    for command in (new, prices):
        app.command(context_settings=passed_on, add_help_option=False)(command)


def new(context: typer.Context) -> None:
    """Build a study's workbook, such as monitor or interbank. Its help lists them all."""
    from xlrisk_install.study_commands import run

    run(context.args)


def prices(context: typer.Context) -> None:
    """Read files of prices into one table: CSV with ISO dates, oldest first."""
    from xlrisk_install.prices_command import run

    run(context.args)
