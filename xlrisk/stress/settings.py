"""The assumptions of a solvency test that are not part of its scenario."""

import difflib
from dataclasses import dataclass, field, fields
from typing import Any

import pandas as pd

from xlrisk.banks.names import is_named
from xlrisk.errors import InputError, MismatchError, NoValueError, OutOfRangeError
from xlrisk.notation.spelling import words


def _setting(default: float, *names: str) -> Any:
    """The first name is the documented one."""
    return field(default=default, metadata={"names": names})


@dataclass(frozen=True)
class Settings:
    """Each is a share between 0 and 1."""

    substandard_provision: float = _setting(0.2, "Provision on substandard", "r1")
    doubtful_provision: float = _setting(0.5, "Provision on doubtful", "r2")
    loss_provision: float = _setting(1.0, "Provision on loss", "r3")
    new_loan_provision: float = _setting(0.5, "Provision on new bad loans", "p")
    borrower_lgd: float = _setting(1.0, "LGD of large borrowers", "LGD")
    collateral_haircut: float = _setting(1.0, "Haircut on collateral", "Haircut")
    tax_rate: float = _setting(0.3, "Tax", "Tax rate")
    payout: float = _setting(0.5, "Payout")
    relief: float = _setting(0.0, "Relief")
    failure_line: float = _setting(0.0, "Failure line")
    interbank_lgd: float = _setting(1.0, "Interbank loss rate")

    @property
    def class_rates(self) -> tuple[float, float, float]:
        return self.substandard_provision, self.doubtful_provision, self.loss_provision


LABELS: dict[str, str] = {one.name: one.metadata["names"][0] for one in fields(Settings)}
_FIELDS = {words(name): one.name for one in fields(Settings) for name in one.metadata["names"]}


def resembles_a_setting(name: str) -> bool:
    return bool(difflib.get_close_matches(words(name[:60]), _FIELDS, 1, 0.75))


def settings_from(given: Any) -> Settings:
    """From values by name. A setting that is not named keeps its default."""
    listed = pd.Series({} if given is None else given, dtype=float)
    if len(listed) and not is_named(listed.index):
        raise InputError("settings has no names. Select each setting's name beside its value.")
    chosen: dict[str, float] = {}
    for name, value in listed.items():
        if (key := _FIELDS.get(words(str(name)))) is None:
            raise InputError(
                f'"{str(name)[:60]}" is not a setting. Use one of these names: '
                f"{', '.join(LABELS.values())}."
            )
        if key in chosen:
            raise MismatchError(f'"{LABELS[key]}" is in settings twice. Keep one of them.')
        if pd.isna(value):
            raise NoValueError(f'The setting "{LABELS[key]}" is blank. Type its value.')
        if not 0 <= value <= 1:
            raise OutOfRangeError(
                f'The setting "{LABELS[key]}" is {value:g}. Type a percentage from 0% to 100%.'
            )
        chosen[key] = value
    settings = Settings(**chosen)
    if [*settings.class_rates] != sorted(settings.class_rates):
        raise OutOfRangeError(
            "The provision rates fall from one class to the next, so a downgrade would be a gain. "
            "Let them rise from substandard through doubtful to loss."
        )
    return settings
