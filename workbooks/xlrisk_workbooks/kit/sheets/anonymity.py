"""Keeps the banks' names off the printed sheets while an Input asks for that."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

from xlrisk.notation.names import name_key
from xlrisk.notation.wording import Wording, tr
from xlrisk.notes import Note
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand, expr
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.parameters import HIDE_NAMES, NAMES_SHOWN
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.language.catalogue import current_language
from xlrisk_workbooks.language.notes import worded
from xlrisk_workbooks.loading.cautions import declared_wording
from xlrisk_workbooks.loading.data import StudyData

HIDDEN = tr("[hidden]")

_LEFT_OUT = tr("A caution on the data is left out, as it may name a bank.")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class Anonymity:
    is_on: Expr | None = None
    """None for a template without that Input."""
    harmless: frozenset[str] = frozenset()
    """The texts that are known to name no bank."""

    @classmethod
    def of(cls, template: Template, data: StudyData, inputs: Mapping[str, Ref]) -> "Anonymity":
        if HIDE_NAMES.name not in inputs:
            return cls()
        headers = data.tables[template.sheets[0].name].columns
        harmless = frozenset(map(name_key, (*headers, *(one.sheet for one in template.sheets))))
        # A cleared or mistyped Input hides the names.
        return cls(inputs[HIDE_NAMES.name].ne(NAMES_SHOWN), harmless)

    @property
    def hides_now(self) -> bool:
        return self.is_on is not None and bool(self.is_on.value)

    def either(self, named: Operand, nameless: Operand) -> Operand:
        return named if self.is_on is None else xl.IF(self.is_on, nameless, named)

    def without_names(self, note: Note) -> str:
        """A caution. Any text in it that is not ours may name a bank, even one that has left."""
        if self.is_on is not None and (wording := declared_wording(note)) is not None:
            with suppress(LookupError, TypeError, ValueError):
                return worded(cast(Note, self._masked(replace(note, wording=wording))))
        return current_language().text(_LEFT_OUT)

    def _masked(self, value: object) -> object:
        if isinstance(value, Note):
            values = {name: self._masked(one) for name, one in value.values.items()}
            return replace(
                value,
                subject=expr(cast(str, self._masked(value.subject))).value,
                values=values,
                source="",
            )
        if isinstance(value, tuple | list):
            return tuple(map(self._masked, value))
        if (
            isinstance(value, Wording)
            or not isinstance(value, str)
            or not value
            or _DAY.fullmatch(value)
        ):
            return value
        return value if name_key(value) in self.harmless else HIDDEN
