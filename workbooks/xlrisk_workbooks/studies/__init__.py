"""One package a template workbook; each declares itself as `STUDY`."""

import importlib

from xlrisk.safeguards.choices import require_choice
from xlrisk_workbooks.kit import Study

_NAMES = (
    "euler",
    "srisk",
    "stability",
    "network",
    "default",
    "monitor",
    "cycle",
    "importance",
    "interbank",
    "stress",
)


def study_names() -> list[str]:
    return [*_NAMES]


def study_named(name: str) -> Study:
    require_choice(name, study_names())
    return importlib.import_module(f"{__name__}.{name}").STUDY
