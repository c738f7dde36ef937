"""Where distress ends, for many shocks at once.

`impact[i, j]` is the share of its capital that bank i loses when bank j loses all of its own.
Shocks and results have a row a scenario.
"""

import contextlib

import numpy as np

from xlrisk.banks.amounts import ROUNDING
from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import FloatArray

_FIRST_ROUNDS = 16
_LARGEST_SAFE_INVERSE = 1e4


def passed_once(impact: FloatArray, shocks: FloatArray) -> FloatArray:
    """Each bank passes on what it has lost, in the round after it is first hit."""
    from scipy.sparse import csr_array

    distress, harm = shocks.copy(), np.ascontiguousarray(impact.T)
    running, passing = np.arange(len(shocks)), shocks
    while len(running):
        before = distress[running]
        distress[running] = after = np.minimum(1, before + csr_array(passing) @ harm)
        passing = np.where(before == 0, after, 0)
        goes_on = passing.any(axis=1)
        running, passing = running[goes_on], passing[goes_on]
    return distress


def passed_repeatedly(impact: FloatArray, shocks: FloatArray) -> FloatArray:
    """The limit of h = min(1, shock + impact @ h).

    With an eigenvalue near 1 that takes thousands of rounds. So a few rounds only suggest which
    banks fail, and the limit is then solved for exactly.
    """
    distress = shocks
    for _ in range(_FIRST_ROUNDS):
        before, distress = distress, np.minimum(1, shocks + distress @ impact.T)
        if not (moving := (distress != before).any(axis=1)).any():
            return distress
    limits = _Limits(impact)
    reached = _reached(impact, distress[moving])
    for row, banks in zip(np.flatnonzero(moving), reached, strict=True):
        distress[row] = limits.of(shocks[row], distress[row], banks)
    return distress


def _reached(impact: FloatArray, distress: FloatArray) -> np.ndarray:
    """The banks that some chain of loans ties to one in distress."""
    reached, links = distress > 0, (impact.T > 0).astype(np.float32)
    while ((wider := reached | (reached @ links > 0)) != reached).any():
        reached, links = wider, np.sign(links + links @ links)
    return reached


class _Limits:
    """Given who fails, the others' distress is linear, and it shows who fails: repeat until stable.

    Among the banks that a shock reaches the limit is unique, as the map is concave, and these
    steps fall to it from above.
    """

    def __init__(self, impact: FloatArray) -> None:
        self.impact = impact
        self.system = np.eye(len(impact)) - impact
        self.inverse: np.ndarray | None = None
        with contextlib.suppress(np.linalg.LinAlgError):
            inverse = np.linalg.inv(self.system)
            self.inverse = inverse if np.abs(inverse).max() < _LARGEST_SAFE_INVERSE else None

    def of(self, shock: FloatArray, so_far: FloatArray, reached: np.ndarray) -> FloatArray:
        failed = so_far >= 1
        distress = None
        with contextlib.suppress(np.linalg.LinAlgError):
            distress = self._given(failed, shock, reached)
        if distress is None or (distress < so_far - 1e-9 * so_far.max()).any():
            # The survivors so far amplify one another without end, so more of them must fail.
            failed, distress = reached, reached.astype(float)
        for _ in range(len(shock) + 2):
            failing = shock + self.impact @ distress >= 1 - ROUNDING
            if (failing == failed).all():
                return np.clip(distress, so_far, 1)
            failed, distress = failing, self._given(failing, shock, reached)
        raise EstimationError('The distress does not settle. Use the method "once".')

    def _given(self, failed: np.ndarray, shock: FloatArray, reached: np.ndarray) -> FloatArray:
        down, up = np.flatnonzero(failed), np.flatnonzero(reached & ~failed)
        distress = failed.astype(float)
        if self.inverse is not None and len(down) < len(up):
            # The smaller problem: which shocks to the failed banks would leave them at exactly 1.
            hit = np.flatnonzero(shock * ~failed)
            free, through = self.inverse[:, hit] @ shock[hit], self.inverse[:, down]
            distress[up] = (free + through @ np.linalg.solve(through[down], 1 - free[down]))[up]
        else:
            direct = (shock + self.impact @ distress)[up]
            distress[up] = np.linalg.solve(self.system[up][:, up], direct)
        return distress
