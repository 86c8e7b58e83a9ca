"""Fit one factor for each kind of shield, and one for stranding, to the catalogue's coax.

Each cable weighs the same, however many points it has. The results are the constants
SHIELD_FACTORS in planner/cables/coax.py and STRANDING_FACTOR in planner/cables/copper.py.
"""

from unittest.mock import patch

import numpy as np
from scipy.optimize import least_squares

from planner.cables import Coax, coax, copper
from planner.catalog import builtin

KINDS = ("foil", "foil_braid", "braid")
CABLES = {n: c for n, c in builtin().cables.items() if isinstance(c, Coax) and c.attenuation_db_km}


def log_errors(cable):
    frequency_hz, datasheet = np.array(cable.attenuation_db_km).T
    bare = cable.model_copy(update={"attenuation_db_km": (), "loop_ohm_km": None})
    return np.log(bare.line(frequency_hz).attenuation_db_km / datasheet)


def misfit(factors):
    with (
        patch.dict(coax.SHIELD_FACTORS, zip(KINDS, factors, strict=False)),
        patch.object(copper, "STRANDING_FACTOR", factors[-1]),
    ):
        errors = [log_errors(cable) for cable in CABLES.values()]
    return np.concatenate([error / np.sqrt(len(error)) for error in errors])


fit = least_squares(misfit, np.full(4, 1.5), bounds=(1, 5))
for name, factor in zip((*KINDS, "stranding"), fit.x, strict=True):
    print(f"{name:12}{factor:.2f}")
print("\nFrom construction alone, with the constants in use:")
for name, cable in CABLES.items():
    percent = 100 * np.expm1(log_errors(cable))
    print(f"{name:14}{percent.min():+6.1f} to {percent.max():+5.1f} %")
