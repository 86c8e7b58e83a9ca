"""SHDSL rates, from the SNR of a decision-feedback equalizer at every payload rate."""

from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.cables.line import Real
from planner.links import crosstalk
from planner.links.circuit import Circuit
from planner.links.copper import loss_curve_db
from planner.links.systems import ShdslSystem

STEP_KBPS = 64
_OVERHEAD_KBPS = 8
_TRANSFORMER_HZ = 5000
_SAMPLES = 24  # across half a symbol rate; the folded spectrum is symmetric about that
_GRID_HZ = np.geomspace(300, 6e6, 160)


class _Modes(NamedTuple):
    """Every payload rate of every modulation. Spectra are (fold, mode, sample)."""

    kbps: Real
    needed_snr_db: Real
    grid_index: NDArray[np.int_]
    grid_fraction: Real
    psd_w_hz: Real


def psd_w_hz(system: ShdslSystem, kbps: Real, symbols_hz: Real, frequency_hz: Real) -> Real:
    """The nominal transmit spectrum."""
    scale = np.where(kbps >= system.high_psd_from_kbps, system.high_psd_scale, system.psd_scale)
    shape = np.sinc(frequency_hz / symbols_hz) ** 2 / (1 + (2 * frequency_hz / symbols_hz) ** 12)
    high_pass = frequency_hz**2 / (frequency_hz**2 + _TRANSFORMER_HZ**2)
    spectrum: Real = scale / system.impedance_ohm / symbols_hz * shape * high_pass
    return spectrum


@lru_cache(maxsize=16)
def _modes(system: ShdslSystem) -> _Modes:
    kbps, bits, snr_db = np.array(
        [
            (rate, modulation.bits, modulation.snr_db)
            for modulation in system.modulations
            for rate in range(modulation.lowest_kbps, modulation.highest_kbps + 1, STEP_KBPS)
        ]
    ).T
    symbols_hz = ((kbps + _OVERHEAD_KBPS) * 1000 / bits)[:, None]
    base = (np.arange(_SAMPLES) + 0.5) / (2 * _SAMPLES)
    frequency_hz = np.abs(base + np.arange(-2, 2)[:, None, None]) * symbols_hz
    place = np.interp(frequency_hz, _GRID_HZ, np.arange(len(_GRID_HZ)))
    index = np.minimum(place.astype(int), len(_GRID_HZ) - 2)
    needed_db = snr_db - system.coding_gain_db + system.implementation_loss_db
    spectrum = psd_w_hz(system, kbps[:, None], symbols_hz, frequency_hz)
    return _Modes(kbps, needed_db, index, place - index, spectrum)


def _grid(system: ShdslSystem) -> Real:
    return _GRID_HZ


def margins(circuit: Circuit, system: ShdslSystem) -> tuple[Real, Real]:
    """Each payload rate of one pair, and its SNR margin among lines at the same rate."""
    modes = _modes(system)
    cable_db, loss_db = loss_curve_db(circuit, system, _grid)
    gain = 10 ** (-cable_db / 10)
    coupled = crosstalk.near_end(circuit, _GRID_HZ, gain)
    coupled += crosstalk.far_end(circuit, _GRID_HZ, gain)

    def sampled(curve: Real) -> Real:
        return curve[modes.grid_index] + np.diff(curve)[modes.grid_index] * modes.grid_fraction

    floor_w_hz = 10 ** (circuit.settings.noise_dbm_hz / 10) / 1000
    signal = modes.psd_w_hz * np.exp(sampled(loss_db) * (-np.log(10) / 10))
    snr = signal / (modes.psd_w_hz * sampled(coupled) + floor_w_hz)
    return modes.kbps, 10 * np.log10(1 + snr.sum(axis=0)).mean(axis=1) - modes.needed_snr_db


def rates(circuit: Circuit, system: ShdslSystem) -> tuple[float, float, float]:
    """kbit/s each way over all the pairs, and the SNR margin at the required rate."""
    kbps, margin_db = margins(circuit, system)
    total_kbps = circuit.pairs * kbps
    rate = float(total_kbps[margin_db >= circuit.settings.snr_margin_db].max(initial=0))
    enough = total_kbps >= (circuit.required_kbps or 0)
    return rate, rate, float(margin_db[enough].max(initial=-inf))
