"""A cable's attenuation, fitted to the loss tests and sweeps of the links that are made of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import hypot, sqrt
from statistics import fmean, median
from typing import Any, NamedTuple

import numpy as np

from planner.cables import Cable, Fiber
from planner.inputs.errors import InputError
from planner.inputs.wording import plural
from planner.lab.comparison import Comparison
from planner.lab.diagnosis.case import is_loss_test
from planner.lab.measurement import Measurement
from planner.lab.prediction import as_referenced, is_regenerated, model_of
from planner.lab.quantities import copper
from planner.lab.sweeps import MeasuredLine
from planner.lab.sweeps.fitting import fitted_keys
from planner.lab.sweeps.importing import stored_line
from planner.links.circuit import Circuit
from planner.network.plan import Plan

CONFIDENCE = 0.95
_COVERAGE = 2  # an instrument's uncertainty is two sigma
_OUTLIER_SIGMAS, _OUTLIERS_FROM = 3.5, 4
_MAD_TO_SIGMA = 1.4826
_MOST_SWEPT_POINTS = 15


class Sample(NamedTuple):
    """One span's own attenuation, with its joints taken off at their typical loss."""

    link: str
    db_km: float
    sigma_db_km: float
    planned_db_km: float
    fiber: int | None = None  # where it is one fiber's alone


_ByPoint = dict[float, list[Sample]]


@dataclass(frozen=True)
class Fit:
    """At a wavelength in nm or a frequency in Hz: the mean, and its 95 % confidence interval."""

    at: float
    db_km: float
    low_db_km: float
    high_db_km: float
    samples: tuple[Sample, ...]
    outliers: tuple[Sample, ...]

    @property
    def planned_db_km(self) -> float:
        return self.samples[0].planned_db_km

    @property
    def most_db_km(self) -> float:
        """To plan with: the interval's top, or the worst link if that is worse."""
        return max(self.high_db_km, *(sample.db_km for sample in self.samples))


@dataclass(frozen=True)
class Calibration:
    """The fits of one cable, by rising wavelength or frequency."""

    name: str
    cable: Cable
    fits: tuple[Fit, ...]
    sweeps: tuple[MeasuredLine, ...] = ()

    @cached_property
    def constants(self) -> dict[str, float]:
        """The keys that give a copper cable the R, L, C and G of its sweeps."""
        return {} if isinstance(self.cable, Fiber) else fitted_keys(self.cable, self.sweeps)

    def entry(self, simulated: bool) -> dict[str, Any]:
        """The cable as a `cables` entry has it, with the fits in place of its datasheet's."""
        entry = self.cable.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        fitted = {round(fit.at): round(fit.db_km, 4) for fit in self.fits}
        if isinstance(fiber := self.cable, Fiber):
            most = {round(nm): db_km for nm, db_km in fiber.attenuation_db_km}
            typical = most | {round(nm): db_km for nm, db_km in fiber.typical_db_km}
            most |= {round(fit.at): round(fit.most_db_km, 4) for fit in self.fits}
            entry["attenuation_db_km"] = dict(sorted(most.items()))
            entry["typical_db_km"] = dict(sorted((typical | fitted).items()))
        else:
            entry |= self.constants | {"attenuation_db_km": fitted}
        links = {sample.link for fit in self.fits for sample in fit.samples}
        kind = "SIMULATED " * simulated + ("sweeps" if self.sweeps else "loss tests")
        entry["reference"] = f"Fitted to {kind} of {plural(len(links), 'link')}"
        return {"medium": self.cable.medium} | entry

    def record(self) -> dict[str, Any]:
        """As `railspan calibrate --json` prints it."""
        return {
            "cable": self.name,
            "constants": self.constants,
            "points": [
                {
                    "wavelength_nm" if self.cable.medium == "fiber" else "frequency_hz": fit.at,
                    "attenuation_db_km": round(fit.db_km, 5),
                    "low_db_km": round(fit.low_db_km, 5),
                    "high_db_km": round(fit.high_db_km, 5),
                    "planned_db_km": round(fit.planned_db_km, 5),
                    "links": [sample.link for sample in fit.samples],
                    "outliers": [sample.link for sample in fit.outliers if not sample.fiber],
                    "outlying_fibers": [
                        {"link": sample.link, "fiber": sample.fiber}
                        for sample in fit.outliers
                        if sample.fiber
                    ],
                }
                for fit in self.fits
            ],
        }


def calibrate(plan: Plan, rows: Iterable[Comparison]) -> list[Calibration]:
    """Each cable that has loss tests of links made of nothing else."""
    tests: dict[tuple[str, float, str, int | None], list[Sample]] = defaultdict(list)
    cables, sweeps, rows = {}, defaultdict[str, list[MeasuredLine]](list), list(rows)
    of_another_length = {row.path for row in rows if row.has("length_differs")}
    faulty = _faulty_fibers(rows)
    for row in rows:
        planned = plan.by_link.get(row.link)
        if not (planned and is_loss_test(row)) or (row.measured or 0) <= 0:
            continue
        is_placed = row.path.span or not is_regenerated(planned)
        if row.verdict == "invalid" or not is_placed or len(set(planned.cable_names)) > 1:
            continue
        m, name = row.reading, planned.cable_names[0]
        assert m is not None
        cables[name], circuit = planned.circuit.sections[0].cable, planned.span_on(m.path).circuit
        if copper.SWEPT not in m.states:
            at = row.wavelength_nm or row.frequency_hz or 0
            found_at = [(at, _sample(circuit, m, at))]
        elif (
            m.path not in of_another_length
            and not (row.has("notch") or row.has("sweep_not_uniform"))
            and (line := stored_line(circuit, m))
        ):
            sweeps[name] += [line] * ((m.link, m.path.span, m.path.fiber) not in faulty)
            found_at = list(_swept_samples(circuit, m, line))
        else:
            continue
        for at, sample in found_at:
            tests[name, at, m.link, m.path.span].append(sample)
    samples: dict[str, _ByPoint] = defaultdict(lambda: defaultdict(list))
    odd_fibers: dict[str, _ByPoint] = defaultdict(lambda: defaultdict(list))
    for (name, at, link, span), each in tests.items():
        # The sound fibers of one span share their drums, so together they count once.
        passed = [sample for sample in each if (link, span, sample.fiber) not in faulty]
        sound = _without_outliers(passed or each)
        mean_db_km = fmean(sample.db_km for sample in sound)
        samples[name][at].append(sound[0]._replace(db_km=mean_db_km, fiber=None))
        odd = {sample.fiber: sample for sample in sorted(set(each) - set(sound)) if sample.fiber}
        odd_fibers[name][at] += odd.values()
    found = [
        Calibration(
            name, cables[name], tuple(_fits(samples[name], odd_fibers[name])), tuple(sweeps[name])
        )
        for name in samples
    ]
    if not (found := [calibration for calibration in found if calibration.fits]):
        raise InputError(
            "there is no loss test to fit: calibration needs loss_db of links that are of one "
            "cable, and long enough to tell it from their joints (polled powers are too coarse, "
            "and a sweep counts only with no notch, and a delay that agrees with its length)"
        )
    return found


def _faulty_fibers(rows: Sequence[Comparison]) -> set[tuple[str, int | None, int | None]]:
    """By link, span and number, those that fail beside one that does not: the cable is not why."""
    tested = [
        ((row.link, row.path.span, row.path.fiber), row.verdict)
        for row in rows
        if is_loss_test(row) and row.path.fiber
    ]
    failed = {key for key, verdict in tested if verdict == "fail"}
    with_a_sound_one = {key[:2] for key, _ in tested if key not in failed}
    return {key for key in failed if key[:2] in with_a_sound_one}


def _swept_samples(
    circuit: Circuit, m: Measurement, line: MeasuredLine
) -> Iterator[tuple[float, Sample]]:
    """A sweep gives the cable's own attenuation, with no mismatch to take off."""
    hz, km = line.round_frequencies(most=_MOST_SWEPT_POINTS), circuit.length_km
    lumped_db_km = circuit.with_attenuator(0).fixed_loss_db / km
    found = line.at(hz)["attenuation_db_km"] - lumped_db_km
    planned = model_of(circuit, np.array(hz)).attenuation_db_km
    sigma_db_km = max(m.uncertainty or 0, 0.01) / _COVERAGE / km
    for at, db_km, planned_db_km in zip(hz, found.tolist(), planned.tolist(), strict=True):
        if db_km > 0:
            yield at, Sample(m.link, db_km, sigma_db_km, planned_db_km, m.path.fiber)


def _sample(circuit: Circuit, m: Measurement, at: float) -> Sample:
    assert m.value is not None
    circuit = circuit if m.includes_attenuator else circuit.with_attenuator(0)
    tested = as_referenced(circuit, m.reference_jumpers) if m.wavelength_nm else circuit
    terms = circuit.system.loss_terms(tested, at)
    count, km = len(circuit.sections), circuit.length_km
    cable_db, rest = sum(term.expected_db for term in terms[:count]), terms[count:]
    sigma_db = hypot(max(m.uncertainty or 0, 0.01) / _COVERAGE, *(term.sigma_db for term in rest))
    db_km = (m.value - sum(term.expected_db for term in rest)) / km
    return Sample(m.link, db_km, sigma_db / km, cable_db / km, m.path.fiber)


def _fits(by_point: _ByPoint, odd_fibers: _ByPoint) -> Iterator[Fit]:
    from scipy.special import ndtri, stdtrit  # slow to import

    for at, all_samples in sorted(by_point.items()):
        samples = _without_outliers(all_samples)
        weights = [sample.sigma_db_km**-2 for sample in samples]
        mean = fmean((sample.db_km for sample in samples), weights)
        half = float(ndtri((1 + CONFIDENCE) / 2)) / sqrt(sum(weights))
        if freedom := len(samples) - 1:
            # Links that scatter more than their tests explain widen the interval.
            scatter = sum(w * (s.db_km - mean) ** 2 for w, s in zip(weights, samples, strict=True))
            t = float(stdtrit(freedom, (1 + CONFIDENCE) / 2))
            half = max(half, t * sqrt(scatter / freedom / sum(weights)))
        if mean > 1 / sqrt(sum(weights)):
            outliers = (*(s for s in all_samples if s not in samples), *odd_fibers[at])
            yield Fit(at, mean, max(mean - half, 0), mean + half, tuple(samples), outliers)


def _without_outliers(samples: Sequence[Sample]) -> Sequence[Sample]:
    """One with a fault says nothing of the cable. Among a few, none can be told to have one."""
    if len(samples) < _OUTLIERS_FROM:
        return samples
    middle = median(sample.db_km for sample in samples)
    misses = [abs(sample.db_km - middle) / sample.sigma_db_km for sample in samples]
    most = _OUTLIER_SIGMAS * max(_MAD_TO_SIGMA * median(misses), 1)
    return [sample for sample, miss in zip(samples, misses, strict=True) if miss <= most]
