"""Prints pyvinecopulib's fit of every family to every case (vinecopulib.csv).

Run from the project's folder, with the folder of real data as its argument:
python -m tests.models.copulas.reference.vinecopulib FOLDER
"""

import itertools
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyvinecopulib as pv

from tests.support.copula_cases import real_pairs, simulated_pairs

FAMILIES = {
    "gaussian": (pv.BicopFamily.gaussian, 0),
    "student": (pv.BicopFamily.student, 0),
    "frank": (pv.BicopFamily.frank, 0),
    "clayton": (pv.BicopFamily.clayton, 0),
    "gumbel": (pv.BicopFamily.gumbel, 0),
    "survival clayton": (pv.BicopFamily.clayton, 180),
    "survival gumbel": (pv.BicopFamily.gumbel, 180),
}


def read(name):
    return pd.read_csv(Path(sys.argv[1]) / name, index_col=0, parse_dates=True)


print(f"# pyvinecopulib {pv.__version__}")
print("case,family,parameter,dof,log_likelihood")
for case, x, y in itertools.chain(simulated_pairs(), real_pairs(read)):
    losses = -pd.concat([x, y], axis=1).dropna()
    uniform = np.asfortranarray(losses.rank() / (len(losses) + 1))
    for name, (family, rotation) in FAMILIES.items():
        copula = pv.Bicop(family=family, rotation=rotation)
        copula.fit(uniform, pv.FitControlsBicop(parametric_method="mle"))
        parameter, *dof = (f"{value:.10g}" for value in copula.parameters.ravel())
        print(f'"{case}",{name},{parameter},{"".join(dof)},{copula.loglik(uniform):.7f}')
