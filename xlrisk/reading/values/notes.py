"""What the reader tells about a file: its choices, and what it left out."""

from dataclasses import dataclass, field

from xlrisk.reading.values.quotes import Quotes


@dataclass
class Notes:
    choices: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    rows_told: set[int] = field(default_factory=set)
    """The rows that a warning has already accounted for."""

    def remark(self, quotes: Quotes, remark: str) -> Quotes:
        """Tells something of one series, both here and among its own remarks."""
        self.warnings.append(f"{quotes.name}: {remark}." if quotes.name else f"{remark}.")
        return quotes.remarked(remark)
