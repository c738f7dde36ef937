"""The fitted volatility and correlation models of several firms, one row a firm."""

import pandas as pd

from xlrisk.estimation.by_firm import joined_notes, noted_table
from xlrisk.estimation.samples import FrameLike, SeriesLike, as_frame
from xlrisk.notes import Note, warning
from xlrisk.series.life import living_returns, silence_note, silent_rows
from xlrisk.volatility.dcc import fit_dcc
from xlrisk.volatility.garch import Distribution, Model, fit_garch, garch_estimates

_NEVER_FADES = warning("unit-persistence", "Persistence is 1: shocks never fade.")


def garch_table(
    returns: FrameLike, model: Model = "gjr", dist: Distribution = "normal"
) -> pd.DataFrame:
    """Each series' parameters, next day's volatility, likelihood and robust t-values."""
    frame = living_returns(as_frame(returns))
    silences = dict(zip(frame.columns, silent_rows(frame).tolist(), strict=True))

    def row(series: pd.Series) -> dict[str, object]:
        fit = fit_garch(series, model, dist)
        t_values = garch_estimates(series, model, dist)["t-value"]
        return {
            "Mean": fit.mean[0],
            "Omega": fit.omega,
            "Alpha": fit.alpha,
            "Gamma": fit.gamma,
            "Beta": fit.beta,
            "Persistence": fit.persistence,
            "Degrees of freedom": fit.dof or "Normal",
            "Next volatility": fit.next_volatility,
            "Log-likelihood": fit.log_likelihood,
            **{f"{name} t-value": t_values.get(name) for name in ("Alpha", "Gamma", "Beta")},
            "Rows used": fit.rows_used,
            "Rows dropped": fit.rows_dropped,
            "Note": joined_notes(
                _staleness(series.name, silences[series.name]),
                _NEVER_FADES.about(series.name) if fit.persistence >= 0.9999 else None,
            ),
        }

    return noted_table(frame, row)


def dcc_table(firms: FrameLike, market: SeriesLike) -> pd.DataFrame:
    """Each firm's DCC parameters, with its correlation and beta after its last return."""

    def row(firm: pd.Series) -> dict[str, object]:
        fit = fit_dcc(firm, market)
        return {
            "a": fit.a,
            "b": fit.b,
            "Persistence": fit.a + fit.b,
            "Mean correlation": fit.correlation[fit.used].mean(),
            "Next correlation": fit.next_correlation,
            "Next beta": fit.next_beta,
            "Log-likelihood": fit.log_likelihood,
            "Rows used": fit.rows_used,
            "Rows dropped": fit.rows_dropped,
            "Note": joined_notes(_staleness(fit.silent_name, fit.silent_rows)),
        }

    return noted_table(as_frame(firms), row)


def _staleness(name: object, rows: int) -> Note | None:
    return silence_note(name, rows, ": 'next' is the day after its last return.") if rows else None
