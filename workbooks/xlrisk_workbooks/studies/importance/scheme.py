"""A scheme and its buckets as the tables that the user edits."""

from collections.abc import Collection, Iterable, Sequence

import pandas as pd

from xlrisk.importance import PRESETS, Scheme
from xlrisk.importance.schemes import Bucket, indicator_key
from xlrisk.notation.wording import tr

BUCKETS = "buckets"
CATEGORY, WEIGHT, CAP, TOTAL = tr("Category"), tr("Weight"), tr("Cap"), tr("System total")
START, BUFFER = "Starts at", tr("Buffer")


def scheme_table(scheme: Scheme) -> pd.DataFrame:
    whole = sum(one.weight for one in scheme.indicators)
    # Percentages without their sign are the only weights that a reader would not want as typed.
    unit = 100 if abs(whole - 100) < 1 else 1
    rows = {
        one.name: (one.category, one.weight / unit, scheme.caps.get(one.category), None)
        for one in scheme.indicators
    }
    table = pd.DataFrame.from_dict(rows, "index", columns=[CATEGORY, WEIGHT, CAP, TOTAL])
    return table.astype({CAP: float, TOTAL: float}).rename_axis("Indicator")


def bucket_table(buckets: Sequence[Bucket]) -> pd.DataFrame:
    names = pd.Index([f"Bucket {at + 1}" for at in range(len(buckets))], name="Bucket")
    return pd.DataFrame([*buckets], names, [START, BUFFER], float)


def keys_of(names: Iterable[object]) -> set[str]:
    return set(map(indicator_key, names))


def nearest_preset(names: Collection[str]) -> str | None:
    """The one whose indicators these mostly are. A misspelt one must not bring equal weights."""

    def fit(preset: str) -> tuple[float, int]:
        own = keys_of(one.name for one in PRESETS[preset].indicators)
        return len(own & keys_of(names)) / len(own), len(own)

    best = max(PRESETS, key=fit)
    return best if fit(best)[0] > 0.5 else None
