"""A measured length of cable, and its parameters at any frequency of its sweep."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from drivers.units import DB_PER_NEPER
from planner.cables.line import Complex, Real
from planner.lab.curve import Curve
from planner.lab.quantities.copper import LENGTH_TOLERANCE
from planner.links.remark import Remark

Method = Literal["through", "loss_only", "open", "open_short"]

# A value is a parabola through the points within so much of ln f: enough to bridge a resonance,
# but few for a loss that is great enough to have a notch, and to hide the connectors' ripple.
_NEAR, _WIDE = 0.05, 0.35
_RIPPLED_BELOW_DB = 3
_FEWEST_TO_FIT = 6
_MOST_NEGATIVE_SHARE = 0.05  # of the loss, that R or G may have before neither is believed
_ROUNDING = 1e-6


@dataclass(frozen=True)
class MeasuredLine:
    """What a sweep shows of `length_km` of cable. An array has NaN where it cannot be trusted.

    `loss_db` is the cable's own, with the mismatch to the analyzer taken out where `method` allows.
    `phase_rad`, one way, and `z0_ohm` need both an open and a short. `chain` is the A, B, C and D
    of the whole length.
    """

    method: Method
    length_km: float
    frequency_hz: Real
    loss_db: Real
    phase_rad: Real | None = None
    z0_ohm: Complex | None = None
    chain: Complex | None = None
    delay_us: float | None = None
    length_by_delay_km: float | None = None
    remarks: tuple[Remark, ...] = ()

    @property
    def is_length_in_doubt(self) -> bool:
        by_delay_km = self.length_by_delay_km or self.length_km
        return abs(by_delay_km / self.length_km - 1) > LENGTH_TOLERANCE

    @property
    def range_hz(self) -> tuple[float, float]:
        """The lowest and the highest frequency at which the loss is known."""
        known = self.frequency_hz[np.isfinite(self.loss_db)]
        return float(known[0]), float(known[-1])

    @cached_property
    def columns(self) -> dict[str, Real]:
        """Each parameter at each swept frequency, named as `Line.columns` names them.

        R + j omega L = gamma Z0, and G + j omega C = gamma / Z0.
        """
        found = {"attenuation_db_km": self.loss_db / self.length_km}
        if self.z0_ohm is None or self.phase_rad is None:
            return found
        gamma = (self.loss_db / DB_PER_NEPER + 1j * self.phase_rad) / self.length_km
        with np.errstate(invalid="ignore"):
            series, shunt = gamma * self.z0_ohm, gamma / self.z0_ohm
        omega = 2 * np.pi * self.frequency_hz
        return found | {
            "impedance_ohm": np.abs(self.z0_ohm),
            "r_ohm_km": series.real,
            "l_mh_km": series.imag / omega * 1e3,
            "c_nf_km": shunt.imag / omega * 1e9,
            "g_us_km": shunt.real * 1e6,
        }

    def at(self, frequencies_hz: ArrayLike) -> dict[str, Real]:
        """The same at other frequencies, with the noise smoothed out; NaN outside `range_hz`."""
        wanted = np.atleast_1d(np.asarray(frequencies_hz, dtype=float))
        found = {key: self.smoothed(values, wanted, _WIDE) for key, values in self.columns.items()}
        near_db = self.smoothed(self.loss_db, wanted)
        is_rippled = (near_db < _RIPPLED_BELOW_DB) & (self.method != "loss_only")
        found["attenuation_db_km"][~is_rippled] = near_db[~is_rippled] / self.length_km
        if "r_ohm_km" in found:
            found |= _believable_losses(found)
            found |= {k: np.where(found[k] > 0, found[k], np.nan) for k in ("l_mh_km", "c_nf_km")}
        return found

    def smoothed(self, values: Real, wanted_hz: Real, width: float = _NEAR) -> Real:
        """`values`, one for each swept frequency, at the wanted ones."""
        known, (low_hz, high_hz) = np.isfinite(values), self.range_hz
        x, y = np.log(self.frequency_hz[known]), values[known]
        is_inside = (wanted_hz >= low_hz * (1 - _ROUNDING)) & (
            wanted_hz <= high_hz * (1 + _ROUNDING)
        )
        found = np.full(wanted_hz.shape, np.nan)
        found[is_inside] = [_local(x - at, y, width) for at in np.log(wanted_hz[is_inside])]
        return found

    def working_loss_db(self, source_ohm: float, load_ohm: float) -> Real | None:
        """Between a system's terminations, at each swept frequency; None without a `chain`."""
        if self.chain is None:
            return None
        a, b, c, d = self.chain
        ratio = a * load_ohm + b + c * source_ohm * load_ohm + d * source_ohm
        loss_db: Real = 20 * np.log10(np.abs(ratio) / (2 * np.sqrt(source_ohm * load_ohm)))
        return np.where(np.isfinite(self.loss_db), loss_db, np.nan)

    def pack(self) -> Curve:
        """Its trusted points, for the store. An impedance that is not known is kept as 0."""
        known = np.isfinite(self.loss_db)
        columns = {"frequency_hz": (self.frequency_hz, 1e-3), "loss_db": (self.loss_db, 1e-6)}
        if self.z0_ohm is not None and self.phase_rad is not None:
            ohm = np.nan_to_num(self.z0_ohm)
            columns["phase_rad"] = self.phase_rad, 1e-8
            columns |= {"resistance_ohm": (ohm.real, 1e-6), "reactance_ohm": (ohm.imag, 1e-6)}
        return Curve.pack(**{key: (v[known], step) for key, (v, step) in columns.items()})

    @classmethod
    def unpack(cls, curve: Curve, method: Method, length_km: float) -> Self:
        """From what `pack` gave."""
        columns, z0_ohm = curve.columns(), None
        if "phase_rad" in columns:
            ohm = columns["resistance_ohm"] + 1j * columns["reactance_ohm"]
            z0_ohm = np.where(ohm == 0, np.nan, ohm)
        hz, loss_db = columns["frequency_hz"], columns["loss_db"]
        return cls(method, length_km, hz, loss_db, columns.get("phase_rad"), z0_ohm)

    def round_frequencies(self, usual_hz: Sequence[float] = (), most: int = 6) -> list[float]:
        """Those of `usual_hz` that it covers if they are three or more, else some of its own."""
        low_hz, high_hz = self.range_hz
        if len(own := self.frequency_hz[np.isfinite(self.loss_db)]) <= 2 * most:
            return [float(hz) for hz in own]
        if len(covered := [hz for hz in usual_hz if low_hz <= hz <= high_hz]) >= 3:
            return covered
        decades = range(int(np.log10(low_hz)), int(np.log10(high_hz)) + 1)
        for steps in ((1, 2, 5), (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)):
            found = [hz for n in decades for k in steps if low_hz <= (hz := k * 10.0**n) <= high_hz]
            if len(found) >= 3:
                return found[:: ceil(len(found) / most)]
        return [low_hz, high_hz]


def _local(x: Real, y: Real, width: float) -> float:
    """At x = 0. Where the points are too few to fit, it runs through them, as powers of f do."""
    near = slice(*np.searchsorted(x, [-width, width]))
    if len(x[near]) >= _FEWEST_TO_FIT:
        return float(np.linalg.lstsq(np.vander(x[near] / width, 3), y[near])[0][-1])
    if not len(x) or x[0] > _ROUNDING or x[-1] < -_ROUNDING:
        return np.nan
    around = slice(max(near.start - 2, 0), near.stop + 2)
    if len(x) < 2 or (y[around] <= 0).any():
        return float(np.interp(0, x, y))
    from scipy.interpolate import pchip_interpolate  # slow to import

    return float(np.exp(pchip_interpolate(x[around], np.log(y[around]), 0.0)))


def _believable_losses(found: dict[str, Real]) -> dict[str, Real]:
    """R and G, unless one is clearly negative.

    Where omega L is much more than R, a small error in the angle of Z0 moves the loss from one to
    the other, by alpha = R / 2 Z0 + G Z0 / 2.
    """
    ohm, r_ohm_km, g_us_km = found["impedance_ohm"], found["r_ohm_km"], found["g_us_km"]
    metal, dielectric = r_ohm_km / ohm, g_us_km * 1e-6 * ohm
    is_sound = np.minimum(metal, dielectric) >= -_MOST_NEGATIVE_SHARE * (metal + dielectric)
    return {
        "r_ohm_km": np.where(is_sound & (metal > 0), r_ohm_km, np.nan),
        "g_us_km": np.where(is_sound & (dielectric > -_ROUNDING * metal), abs(g_us_km), np.nan),
    }
