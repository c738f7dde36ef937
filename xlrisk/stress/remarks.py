"""Collects the notes on a stress test, and words each row's Note."""

from collections import defaultdict

import numpy as np

from xlrisk.estimation.by_firm import joined_notes
from xlrisk.notes import Note, warning

_SEE_BANKS = warning("doubt-on-a-bank", "It includes banks whose figures are in doubt.")


class Remarks:
    """A note on one bank does not name it, as it stands in that bank's row."""

    def __init__(self, banks: int) -> None:
        self._banks = banks
        self._on_all: list[Note] = []
        self._on_one: dict[int, list[Note]] = defaultdict(list)

    def on_all(self, *notes: Note | None) -> None:
        self._on_all += filter(None, notes)

    def where(self, marks: np.ndarray, note: Note) -> None:
        for at in np.flatnonzero(marks).tolist():
            self._on_one[at].append(note)

    def of_banks(self) -> list[str]:
        return [joined_notes(*self._on_all, *self._on_one.get(at, ())) for at in range(self._banks)]

    def with_system(self) -> list[str]:
        return [*self.of_banks(), joined_notes(*self._on_all, _SEE_BANKS if self._on_one else None)]
