"""The flag by which a command may read outside a workbook's folder."""

from collections.abc import Sequence
from typing import Annotated

import typer

from xlrisk.errors import InputError
from xlrisk.notation.phrases import listed, printable

AllowOutside = Annotated[
    bool,
    typer.Option(
        "--allow-outside",
        help="Also read the paths in the workbook that lie outside its folder.",
    ),
]


def allowed_paths(outside: Sequence[str], allow_outside: bool) -> Sequence[str]:
    if outside and not allow_outside:
        shown = listed(map(printable, outside), len(outside))
        raise InputError(
            "Nothing was read, because the workbook lists paths outside its folder: "
            f"{shown}. If you trust them, add --allow-outside."
        )
    return outside
