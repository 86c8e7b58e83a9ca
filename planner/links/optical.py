"""Budgets on fiber."""

from functools import lru_cache
from math import floor, inf
from typing import NamedTuple

from planner.cables import Cable, Fiber, Model
from planner.links.circuit import Circuit
from planner.links.span import Limit, Span, Term, cable_name, lumped_terms, or_measured
from planner.links.systems import OpticalSystem

DELAY_US_KM = 5
# Splice and connector tables give a typical loss of about half the maximum.
TYPICAL_JOINT_SHARE = 0.5
_EPSILON_LIMIT = {"mlm": 0.115, "slm": 0.306, "led": 0.306}
_RMS_PER_20_DB_WIDTH = 1 / 6.07
_DGD_BITS, _DGD_PEAK_OVER_MEAN = 0.3, 3  # unchecked
_BANDWIDTH_PER_BIT_RATE = 0.7  # the usual rule for NRZ; assumed


def splice_count(length_km: float, drum_km: float) -> int:
    """ceil(length / drum) - 1, in whole meters."""
    return max(-(-round(length_km * 1000) // round(drum_km * 1000)) - 1, 0)


@lru_cache(maxsize=4096)
def attenuation_db_km(fiber: Cable, wavelength_nm: float, model: Model) -> tuple[float, float]:
    """A fiber's maximum and typical attenuation."""
    columns = fiber.columns(wavelength_nm, model)
    return float(columns["attenuation_db_km"][0]), float(columns["typical_db_km"][0])


def dispersion_limit_ps_nm(system: OpticalSystem) -> float | None:
    """As given, or from epsilon = 1e-6 x Mbit/s x ps/nm x rms width; None if it cannot be told."""
    if system.max_dispersion_ps_nm:
        return system.max_dispersion_ps_nm
    if not (system.spectral_width_nm and system.rate_mbps):
        return None
    rms_nm = system.spectral_width_nm * (_RMS_PER_20_DB_WIDTH if system.source == "slm" else 1)
    return _EPSILON_LIMIT[system.source or "mlm"] / (1e-6 * system.rate_mbps * rms_nm)


def allowed_loss_db(system: OpticalSystem) -> float:
    """Minimum Tx - sensitivity - path penalty."""
    return system.tx_min_dbm - system.sensitivity_dbm - system.penalty_db


class _Usage(NamedTuple):
    """The share of each allowance that one km of a fiber uses up."""

    chromatic: float
    pmd: float
    modal: float


@lru_cache(maxsize=4096)
def _usage(fiber: Cable, system: OpticalSystem) -> _Usage:
    assert isinstance(fiber, Fiber)
    nominal, rate_mbps = system.wavelength_nm, system.rate_mbps or 0
    worst = fiber.worst_dispersion_ps_nm_km(system.wavelength_range_nm or (nominal, nominal))
    chromatic = worst / (dispersion_limit_ps_nm(system) or inf)
    if fiber.profile == "single_mode":
        # PMD grows with the root of length, so its square adds up.
        bits = _DGD_PEAK_OVER_MEAN * fiber.pmd_ps_sqrt_km * rate_mbps * 1e-6
        return _Usage(chromatic, (bits / _DGD_BITS) ** 2, 0)
    needed_mhz = system.min_bandwidth_mhz or _BANDWIDTH_PER_BIT_RATE * rate_mbps
    bandwidth_mhz_km = float(fiber.columns(nominal)["modal_bandwidth_mhz_km"][0])
    return _Usage(chromatic, 0, needed_mhz / bandwidth_mhz_km)


def loss_terms(circuit: Circuit, wavelength_nm: float) -> list[Term]:
    """Every computed loss of a span, at any wavelength."""
    s = circuit.settings
    splices = splice_count(circuit.length_km, s.drum_km)
    joints = (
        ("splices", splices if circuit.splices is None else circuit.splices, s.splice_loss_db),
        ("connectors", s.connectors, s.connector_loss_db),
    )
    return [
        *(
            Term(cable_name(circuit, i), km, "km", *attenuation_db_km(c, wavelength_nm, s.model))
            for i, (c, km) in enumerate(circuit.sections)
        ),
        *(Term(name, n, "", each, each * TYPICAL_JOINT_SHARE) for name, n, each in joints),
        *lumped_terms(circuit),
    ]


def _loss_limit_km(circuit: Circuit, spare_db: float, db_km: float) -> float:
    """The longest cable that loses, with its splices, at most `spare_db`."""
    drum_km, splice_db = circuit.settings.drum_km, circuit.settings.splice_loss_db
    if circuit.splices is not None:
        return max(spare_db - circuit.splices * splice_db, 0) / db_km
    splices = floor(max(spare_db, 0) / (db_km * drum_km + splice_db))
    return max(min((splices + 1) * drum_km, (spare_db - splices * splice_db) / db_km), 0)


def span(circuit: Circuit, system: OpticalSystem) -> Span:
    """The budget of one unregenerated span."""
    s, length_km = circuit.settings, circuit.length_km
    computed = loss_terms(circuit, system.wavelength_nm)
    cables = computed[: len(circuit.sections)]
    terms = or_measured(circuit, computed)
    budget_db = allowed_loss_db(system) - s.reserve_db

    spare_db = budget_db - s.connectors * s.connector_loss_db - circuit.fixed_loss_db
    db_km = sum(term.loss_db for term in cables) / length_km
    limits = [Limit("loss", "loss", _loss_limit_km(circuit, spare_db, db_km))]
    usages = [(_usage(fiber, system), km) for fiber, km in circuit.sections]
    for i, name in enumerate(("chromatic dispersion", "PMD", "modal bandwidth")):
        if used := sum(usage[i] * km for usage, km in usages):
            limits.append(Limit(name, "dispersion", length_km / used))
    if system.max_length_km:
        limits.append(Limit("the standard's length", "length", system.max_length_km))

    least_db = circuit.measured_loss_db
    if least_db is None:
        sure_db = circuit.attenuator_db if circuit.is_part else circuit.fixed_loss_db
        least_db = sure_db + sum(term.expected_db for term in cables)
    return Span(
        circuit,
        terms,
        margin_db=budget_db - sum(term.loss_db for term in terms),
        limits=tuple(sorted(limits, key=lambda limit: limit.length_km)),
        delay_us=DELAY_US_KM * length_km,
        allowance_db=s.reserve_db,
        overload_margin_db=system.overload_dbm - (system.tx_max_dbm - least_db),
    )


def notes(circuit: Circuit, system: OpticalSystem) -> list[str]:
    """What this budget assumed or could not check."""
    found = []
    if dispersion_limit_ps_nm(system) is None:
        found.append("dispersion is not checked: the system gives no limit, or no width and rate")
    if system.rate_mbps is None:
        found.append("PMD and modal bandwidth are not checked: the system gives no rate")
    if system.rated_km and any(s.length_km > system.rated_km for *_, s in circuit.spans()):
        found.append(f"the span is longer than the {system.rated_km:g} km that its maker rates")
    if circuit.splices is not None:
        found.append("the longest span keeps the given splice count")
    for fiber, _ in circuit.sections:
        found += _fiber_notes(fiber, system, circuit.settings.model)
    return found


@lru_cache(maxsize=4096)
def _fiber_notes(fiber: Cable, system: OpticalSystem, model: Model) -> list[str]:
    assert isinstance(fiber, Fiber)
    found = fiber.notes(system.wavelength_nm, model)
    if fiber.profile != "single_mode" and not system.multimode_only:
        found.append("single-mode optics on multimode fiber: the coupling loss is not modelled")
    return found
