"""Rewrites the built workbooks that the repository keeps, for those who only want to look."""

from pathlib import Path

from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.review.declaration import REVIEW, Settings
from xlrisk_workbooks.review.workbook import save_review
from xlrisk_workbooks.studies import study_named, study_names
from xlrisk_workbooks.validation import save_validation


def write_workbooks(folder: Path) -> None:
    for name in study_names():
        study = study_named(name)
        build(study, study.sample()).save(folder / f"{name}.xlsm", overwrite=True)
    save_review([], Settings(), folder / f"{REVIEW.name}.xlsm", overwrite=True)
    save_validation(folder / "validation.xlsm", overwrite=True)
