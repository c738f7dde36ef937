"""What the report calls each measure and each question, in a heading and in a sentence."""

from xlrisk.forecasts.standings import (
    DELTA_COVAR,
    DISTANCE,
    EULER,
    FRAGILITY,
    GRANGER,
    IMPACT,
    MES,
    OWN_LOSS,
    SPILLOVER,
    SRISK,
    TAIL_DEPENDENCE,
)
from xlrisk_workbooks.kit import tr

QUESTION_LABELS = {FRAGILITY: tr("Fragility"), IMPACT: tr("Impact")}
RANK_LABELS = {FRAGILITY: tr("Fragility rank"), IMPACT: tr("Impact rank")}
CHANGE_LABELS = {
    MES: tr("Change in MES"),
    DISTANCE: tr("Change in distance to default"),
    OWN_LOSS: tr("Change in own tail loss"),
}

_MEASURES = {
    MES: (tr("MES"), tr("MES", "in a list of measures")),
    DISTANCE: (tr("Distance to default"), tr("distance to default", "in a list of measures")),
    OWN_LOSS: (tr("Own tail loss"), tr("own tail loss", "in a list of measures")),
    EULER: (tr("Euler indicator"), tr("Euler indicator", "in a list of measures")),
    DELTA_COVAR: (tr("ΔCoVaR"), tr("ΔCoVaR", "in a list of measures")),
    TAIL_DEPENDENCE: (tr("Tail dependence"), tr("tail dependence", "in a list of measures")),
    SPILLOVER: (tr("Spillover"), tr("spillover", "in a list of measures")),
    GRANGER: (tr("Granger links"), tr("Granger links", "in a list of measures")),
    SRISK: (tr("SRISK by beta"), tr("SRISK by beta", "in a list of measures")),
}


def label_of(name: str) -> str:
    """A measure's heading, with its method where other workbooks use another."""
    return _MEASURES[name][0] if name in _MEASURES else name


def in_a_sentence(name: str) -> str:
    """A measure's name inside a sentence, where another language may give it an article."""
    return _MEASURES[name][1]
