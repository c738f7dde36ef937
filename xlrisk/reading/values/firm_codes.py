"""Names each firm by its lasting code, such as a PERMNO, when its ticker has changed."""

from collections import defaultdict
from dataclasses import replace

from xlrisk.notation.names import name_key
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info, warning
from xlrisk.reading.values.quotes import Quotes


def by_identity(series: list[Quotes], notes: list[Note]) -> list[Quotes]:
    """A firm with a lasting code goes by its latest name, and its code if another had that name."""
    coded = sorted((q for q in series if q.identity and len(q.dates)), key=lambda q: q.dates.max())
    latest = {(quotes.identity, quotes.indicator): quotes.name for quotes in coded}
    holders: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (identity, _), name in latest.items():
        if identity:
            holders[name_key(name)][identity.kind].append(identity.code)

    def name_of(quotes: Quotes) -> str:
        name = latest.get((quotes.identity, quotes.indicator), quotes.name)
        if quotes.identity and len(holders[name_key(name)][quotes.identity.kind]) > 1:
            return f"{name} ({quotes.identity.code})"
        return name

    named = [replace(quotes, name=name_of(quotes)) for quotes in series]
    pairs = dict.fromkeys((old.name, new.name) for old, new in zip(series, named, strict=True))
    if changed := [
        info("new-name", tr("{subject} is {new}"), a, new=b) for a, b in pairs if a != b
    ]:
        wording = tr(
            "firms are told apart by their codes, so {firms}. To join two, give them one name."
        )
        notes.append(warning("named-by-code", wording, firms=changed))
    return named
