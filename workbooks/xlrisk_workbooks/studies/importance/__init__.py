"""Systemic importance by indicator scores, for banks with or without a share price."""

from xlrisk.notation.wording import tr
from xlrisk_udfs.kinds.single import Number
from xlrisk_workbooks.kit import AS_OF, About, DataSheet, Parameter, Roster, Study
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE
from xlrisk_workbooks.studies.importance import data, scheme
from xlrisk_workbooks.studies.importance.key_figures import KEY_FIGURES
from xlrisk_workbooks.studies.importance.outline import outline
from xlrisk_workbooks.studies.importance.sample import sample
from xlrisk_workbooks.studies.importance.scores import category_name

STUDY = Study(
    name="importance",
    title=tr("Systemic importance of banks"),
    about=About(
        purpose=tr(
            "To say which banks are systemically important, and what capital buffer follows, "
            "from the indicators that they report. No share price is needed."
        ),
        method=(
            tr(
                "Each indicator becomes the bank's share of its total, in basis points, so that a "
                "bank with all of it has 10,000. The total is the one on Inputs, or else the sum "
                "of the banks on Data."
            ),
            tr(
                "A category's score is the weighted mean of its indicators, up to any cap. The "
                "bank's score is the weighted mean of the categories."
            ),
            tr(
                "The score is rounded to a whole point, halves up, and falls in the highest bucket "
                "whose start it reaches. Bucket 0 lies below the first."
            ),
            tr("An indicator that no bank has leaves its weight to the rest of its category."),
        ),
        limits=(
            tr("A score measures the harm that a failure would do, not how likely it is."),
            tr(
                "On the banks' own sums a score is relative: it falls when other banks grow, and "
                "rises when one is left out."
            ),
            tr("Supervisors add judgement to the score, and may designate a bank that it misses."),
            tr(
                "Of the ready-made schemes, only gsib2013 has reproduced published scores. The "
                "weights of gsib and osii were confirmed only second-hand. Check any scheme "
                "against the rule in force."
            ),
        ),
        citation=tr(
            "The Basel Committee's method for global systemically important banks, as 12 CFR "
            "217.404 sets it out; the European Banking Authority's guidelines EBA/GL/2014/10; and "
            "the Central Bank of Bahrain's rule DS-1.3.6."
        ),
    ),
    sheets=(
        DataSheet(
            data.INDICATORS,
            "Data",
            tr("Indicators, one row a bank"),
            WHOLE,
            is_dated=False,
            columns="amounts",
            exempt={
                "last row lost": "No file says how many banks it should have. Summary counts them."
            },
        ),
        DataSheet(
            data.BUCKETS,
            "Buckets",
            "Buckets: the score at which each starts, and its buffer",
            {scheme.START: WHOLE, scheme.BUFFER: PERCENT},
            is_dated=False,
            columns="",
            headers=("Bucket", scheme.START, scheme.BUFFER),
        ),
    ),
    roster=Roster(
        tr("Scheme"),
        (tr("Indicator"), scheme.CATEGORY, scheme.WEIGHT, scheme.CAP, scheme.TOTAL),
        "Weights, caps and totals take effect at once. A cap is in basis points and limits its "
        "whole category. Where the total is blank, the banks' own sum is used. After adding or "
        "removing an indicator or a category, press Rebuild. The buckets have their own sheet.",
        {scheme.WEIGHT: PERCENT, scheme.CAP: WHOLE, scheme.TOTAL: WHOLE},
        shown=category_name,
    ),
    parameters=(
        AS_OF,
        Parameter(
            "tilt",
            tr("Test of the weights"),
            2.0,
            Number(1, 10),
            tr("On Weights, each category's weight is multiplied and divided by this in turn."),
            is_view=True,
        ),
    ),
    options=data.OPTIONS,
    sample=sample,
    load=data.load,
    prepare=data.prepare,
    outline=outline,
    key_figures=KEY_FIGURES,
)
