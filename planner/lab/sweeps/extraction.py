"""From a sweep to the cable's own loss, phase and impedance, by the theory of a uniform line.

The cable's model only guides the phase through its turns and, with an open end alone, gives the
shape of Z0. Every threshold here is assumed.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from drivers.touchstone import TouchstoneFile
from drivers.units import DB_PER_NEPER
from planner.cables.line import Complex, Line, Real
from planner.inputs.errors import InputError
from planner.lab.sweeps.files import LossTable, Sweep
from planner.lab.sweeps.line import MeasuredLine
from planner.lab.sweeps.phase import Phase, unwrap
from planner.links.remark import Remark

_NOISE_DB, _NOISE_POINTS = 1.5, 21  # noise alone scatters by 5.6 dB from point to point
_DEEPEST_DB = 250  # below this, a double's own rounding is the noise
_RESONANT = 0.25  # |sinh 2 gamma l|: within 15 degrees of a resonance, on a line of little loss
_FAINTEST_ECHO_DB = 30  # an open end's, against the reflections of connectors and the cable itself
_LOW_LOSS_DB = 0.5
_MOST_NEGATIVE_SHARE = 1 / 3  # of the points
_SWAPPED_TURNS, _SWAP_SHOWS_WITHIN_TURNS = 0.35, 10
_LEAST_PHASE_RAD = 0.1  # to tell a delay from


def measure(sweep: Sweep, model: Callable[[Real], Line], length_km: float) -> MeasuredLine:
    """What `sweep` shows of so much cable. `model` is that cable at any frequencies."""
    file = sweep.through or sweep.open
    assert file is not None
    if isinstance(file, LossTable):
        loss_db = file.loss * length_km if file.is_per_km else file.loss
        said = () if file.is_per_km else (Remark.on("sweep_loss_only"),)
        return MeasuredLine("loss_only", length_km, file.frequency_hz, loss_db, remarks=said)
    line = model(file.frequency_hz)
    with np.errstate(all="ignore"):
        if sweep.through:
            found = _through(file, line, length_km)
        elif sweep.short:
            found = _open_and_short(file, sweep.short, line, length_km)
        else:
            found = _open_alone(file, line, length_km)
    known = np.isfinite(found.loss_db)
    said = (Remark.on("sweep_noisy", left_out=int((~known).sum()), points=len(known)),)
    remarks = [*found.remarks, *said * (found.method != "open" and not known.all())]
    if found.is_length_in_doubt:
        remarks.insert(0, Remark.on("sweep_length", line=found))
    return replace(found, remarks=tuple(remarks))


def _through(file: TouchstoneFile, model: Line, length_km: float) -> MeasuredLine:
    """cosh(gamma l) = (A + D) / 2, whatever the impedances of the cable and of the ports.

    An analyzer that measures one way only leaves S12 and S22 at 0; a cable is the same both ways.
    """
    (s11, _), (s21, s22) = file.s.transpose(1, 2, 0)
    s22 = s22 if s22.any() else s11
    level_db = 20 * np.log10(np.abs(s21))
    known = _above_the_noise(level_db, file.name)
    loss_only = (Remark.on("sweep_loss_only"),)
    if not s21.imag.any():
        loss_db = np.where(known, -level_db, np.nan)
        return MeasuredLine("loss_only", length_km, file.frequency_hz, loss_db, remarks=loss_only)
    if np.abs(s11).max() < 1e-9 and np.ptp(s11) == 0:  # not measured, or perfectly matched
        loss_db = np.where(known, -level_db, np.nan)
        found = MeasuredLine("loss_only", length_km, file.frequency_hz, loss_db, remarks=loss_only)
        return _with_delay(found, _followed(1 / s21, known, model, length_km, 1), model, 1)
    r1, r2 = file.reference_ohm
    a = ((1 + s11) * (1 - s22) + s21**2) / (2 * s21) * np.sqrt(r1 / r2)
    b = ((1 + s11) * (1 + s22) - s21**2) / (2 * s21) * np.sqrt(r1 * r2)
    c = ((1 - s11) * (1 - s22) - s21**2) / (2 * s21) / np.sqrt(r1 * r2)
    d = ((1 - s11) * (1 + s22) + s21**2) / (2 * s21) * np.sqrt(r2 / r1)
    gamma_l = np.arccosh((a + d) / 2)
    # Of the two roots, the lossy one is right. With next to no loss, it is the one nearer to S21.
    is_mirrored = (DB_PER_NEPER * gamma_l.real < _LOW_LOSS_DB) & (gamma_l.imag * s21.imag > 0)
    gamma_l = np.where(is_mirrored, -gamma_l, gamma_l)
    loss_db = np.where(known, DB_PER_NEPER * gamma_l.real, np.nan)
    chain = np.array([a, b, c, d])
    found = MeasuredLine("through", length_km, file.frequency_hz, loss_db, chain=chain)
    return _with_delay(found, _followed(np.exp(gamma_l), known, model, length_km, 1), model, 1)


def _open_and_short(
    opened: TouchstoneFile, shorted: TouchstoneFile, model: Line, length_km: float
) -> MeasuredLine:
    """Z0 = sqrt(Zo Zs) and tanh(gamma l) = Zs / Z0, from the input impedances Zo and Zs."""
    names, z_short = f"{opened.name} and {shorted.name}", _input_ohm(shorted)
    if np.array_equal(opened.s, shorted.s):
        raise InputError(f"{names} hold the same sweep")
    z0_ohm = np.sqrt(_input_ohm(opened) * z_short)
    round_trip = (z0_ohm + z_short) / (z0_ohm - z_short)  # exp(2 gamma l)
    trip_db = 20 * np.log10(np.abs(round_trip))
    known = _above_the_noise(-trip_db, names)
    phase = _followed(round_trip, known, model, length_km, 2)
    is_clear = not phase.is_coarse and phase.rad[0] < 2 * np.pi * _SWAP_SHOWS_WITHIN_TURNS
    if is_clear and phase.rad[-1] > 2 * phase.rad[0] and abs(phase.offset_turns) > _SWAPPED_TURNS:
        raise InputError(f"{opened.name} looks shorted and {shorted.name} open; swap the two")
    phase_rad = np.full(known.shape, np.nan)
    phase_rad[known] = phase.rad / 2
    is_resonant = (np.abs(round_trip - 1 / round_trip) / 2 < _RESONANT) & (phase_rad > np.pi / 4)
    gamma_l = np.log(round_trip) / 2
    cosh, sinh = np.cosh(gamma_l), np.sinh(gamma_l)
    found = MeasuredLine(
        *("open_short", length_km, opened.frequency_hz, np.where(known, trip_db / 2, np.nan)),
        phase_rad=phase_rad,
        z0_ohm=np.where(known & ~is_resonant, z0_ohm, np.nan),
        chain=np.array([cosh, z0_ohm * sinh, sinh / z0_ohm, cosh]),
    )
    # Noise alone makes an L or a C negative now and then, where the cable is electrically short.
    reactive = np.minimum(found.columns["l_mh_km"], found.columns["c_nf_km"])
    if (reactive <= 0).sum() > _MOST_NEGATIVE_SHARE * np.isfinite(reactive).sum():
        found = replace(found, z0_ohm=None, remarks=(Remark.on("sweep_not_uniform"),))
    return _with_delay(found, phase, model, 2)


def _open_alone(file: TouchstoneFile, model: Line, length_km: float) -> MeasuredLine:
    """Half the return loss against the cable's own Z0, averaged over each turn of the echo.

    Z0 is the model's, scaled so that the ripple is least. What mismatch is left averages out: the
    mean of log |echo + mismatch| over a turn is log |echo|, as long as the echo is the greater.
    """
    z_open = _input_ohm(file)

    def round_trip(scale: float) -> Complex:
        return (z_open + scale * model.z0_ohm) / (z_open - scale * model.z0_ohm)

    def ripple(scale: float) -> float:
        return float(np.nanmean(np.abs(np.diff(np.abs(1 / round_trip(scale))))))

    coarse = min(np.geomspace(0.5, 2, 29), key=ripple) if len(z_open) >= _NOISE_POINTS else 1
    trip = round_trip(min(coarse * np.linspace(0.97, 1.03, 31), key=ripple))
    trip_db = 20 * np.log10(np.abs(trip))
    known = _above_the_noise(-trip_db, file.name)
    known &= np.maximum.accumulate(_running_median(trip_db)) < _FAINTEST_ECHO_DB
    phase = _followed(trip, known, model, length_km, 2) if known.any() else None
    # On less than a quarter wave, the reflection tells of the insulation and hardly of the metal.
    if phase is None or phase.rad.max() < np.pi:
        raise InputError(
            f"{file.name}: an open end alone gives the loss only where the cable is over a quarter "
            f"wave long and loses under {_FAINTEST_ECHO_DB / 2:g} dB; sweep it shorted too"
        )
    rad = np.maximum.accumulate(phase.rad)
    start = np.clip(rad - np.pi, rad[0], max(rad[-1] - 2 * np.pi, rad[0]))
    first, last = np.searchsorted(rad, start), np.searchsorted(rad, start + 2 * np.pi, "right")
    # It is the share of the model's loss that is averaged, since the loss itself is not level.
    model_db = model.attenuation_db_km[known]
    sums = np.cumsum([0, *trip_db[known] / 2 / model_db])
    loss_db = np.full(known.shape, np.nan)
    loss_db[known] = np.where(rad < np.pi, np.nan, (sums[last] - sums[first]) / (last - first))
    loss_db[known] *= model_db
    said = (Remark.on("sweep_open_alone"),)
    found = MeasuredLine("open", length_km, file.frequency_hz, loss_db, remarks=said)
    return _with_delay(found, phase, model, 2)


def _input_ohm(file: TouchstoneFile) -> Complex:
    s11 = file.s[:, 0, 0]
    return file.reference_ohm[0] * (1 + s11) / (1 - s11)


def _running_median(values: Real) -> Real:
    half = _NOISE_POINTS // 2
    if len(values) < _NOISE_POINTS - 2:
        return values
    padded = np.pad(values, half, mode="reflect")
    return np.asarray(np.median(sliding_window_view(padded, 2 * half + 1), axis=1))


def _above_the_noise(level_db: Real, name: str) -> NDArray[np.bool_]:
    """Where a level runs smoothly, as a signal's does and the analyzer's noise does not."""
    known = np.abs(level_db) < _DEEPEST_DB
    if len(level_db) >= _NOISE_POINTS:
        bends = np.nan_to_num(np.abs(np.diff(level_db, 2)), nan=np.inf)
        scatter_db = 0.6 * _running_median(bends)  # one sigma, for normal noise
        known &= np.pad(scatter_db, 1, mode="edge") < _NOISE_DB
    if known.sum() < min(len(known), 3):
        raise InputError(f"{name}: there is nothing but noise; is the cable connected, and whole?")
    return known


def _followed(
    growth: Complex,
    known: NDArray[np.bool_],
    model: Line,
    length_km: float,
    passes: int,
) -> Phase:
    """The phase of exp(gamma l `passes`) at the known points."""
    modelled = passes * length_km * model.gamma[known]
    # A length in the wrong unit would lead the phase astray, and the loss shows that at once.
    by_loss = float(np.median(np.log(np.abs(growth[known])) / modelled.real))
    return unwrap(np.angle(growth[known]), modelled.imag, 1 if by_loss > 1 / 3 else abs(by_loss))


def _with_delay(found: MeasuredLine, phase: Phase, model: Line, passes: int) -> MeasuredLine:
    if phase.is_coarse:
        return replace(found, remarks=(*found.remarks, Remark.on("sweep_coarse")))
    if np.ptp(phase.rad) < _LEAST_PHASE_RAD * passes or phase.scale <= 0:
        return found
    length_km = phase.scale * found.length_km
    top = np.flatnonzero(np.isfinite(found.loss_db))[-1]
    delay_us = 1e6 * length_km / float(model.velocity_km_s[top])
    return replace(found, delay_us=delay_us, length_by_delay_km=length_km)
