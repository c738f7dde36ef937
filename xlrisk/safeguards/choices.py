"""Checks an option word, so that a slip never falls through to another method."""

from collections.abc import Sequence

from xlrisk.errors import InputError


def require_choice(word: object, choices: Sequence[str]) -> None:
    if word not in choices:
        listed = ", ".join(f'"{choice}"' for choice in choices)
        raise InputError(f'"{str(word)[:40]}" is not one of the options. Use one of {listed}.')
