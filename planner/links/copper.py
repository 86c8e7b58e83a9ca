"""Loss on pair and coax, and the budgets of systems with a fixed limit on it."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from planner.cables import Cable, CopperCable, Model
from planner.cables.line import Line, Real, terminate
from planner.links.circuit import Circuit
from planner.links.span import Limit, Span, Term, cable_name, longest_km, lumped_terms, or_measured
from planner.links.systems import CopperSystem, DmtSystem, OpticalSystem, ShdslSystem

MetallicSystem = CopperSystem | DmtSystem | ShdslSystem
# A function that gives a system's frequencies; unlike an array, it can be a cache key.
Grid = Callable[..., Real]


def _one(frequency_hz: float) -> Real:
    return np.array([frequency_hz])


@lru_cache(maxsize=512)
def _line(cable: Cable, grid: Grid, key: object, model: Model, temperature_c: float) -> Line:
    assert isinstance(cable, CopperCable)
    return cable.line(grid(key), model, temperature_c)


def _chain(circuit: Circuit, grid: Grid, key: object) -> list[tuple[Line, float]]:
    s = circuit.settings
    return [(_line(c, grid, key, s.model, s.temperature_c), km) for c, km in circuit.sections]


def _working_db(circuit: Circuit, chain: list[tuple[Line, float]]) -> Real:
    system = circuit.system
    assert not isinstance(system, OpticalSystem)
    source_ohm = load_ohm = system.impedance_ohm
    if isinstance(system, CopperSystem):
        source_ohm, load_ohm = (system.termination_ohm(circuit.sections[i].cable) for i in (0, -1))
    return terminate(chain, source_ohm, load_ohm).working_attenuation_db


def loss_terms(circuit: Circuit, frequency_hz: float) -> list[Term]:
    """Every computed loss of a span between its system's terminations, at any frequency."""
    chain = _chain(circuit, _one, frequency_hz)
    db_km = [float(line.attenuation_db_km[0]) for line, _ in chain]
    cables = [
        Term(cable_name(circuit, i), km, "km", db_km[i], db_km[i])
        for i, (_, km) in enumerate(chain)
    ]
    mismatch_db = float(_working_db(circuit, chain)[0]) - sum(term.loss_db for term in cables)
    return [*cables, Term.lump("mismatch", mismatch_db), *lumped_terms(circuit)]


def _cable_db(circuit: Circuit, system: MetallicSystem, grid: Grid, key: object) -> Real:
    """A measured loss scales the cable's curve so that it passes through the measurement."""
    cable_db = _working_db(circuit, _chain(circuit, grid, key))
    if circuit.measured_loss_db is None:
        return cable_db
    computed_db = float(_working_db(circuit, _chain(circuit, _one, system.frequency_hz))[0])
    measured_db = max(circuit.measured_loss_db - circuit.fixed_loss_db, 0)
    return cable_db * measured_db / max(computed_db, 1e-6)


def loss_curve_db(circuit: Circuit, system: MetallicSystem, grid: Grid) -> tuple[Real, Real]:
    """The cable's own loss and the whole span's, at each of `grid(system)`."""
    cable_db = _cable_db(circuit, system, grid, system)
    return cable_db, cable_db + circuit.fixed_loss_db


def loss_at_db(circuit: Circuit, system: MetallicSystem, frequency_hz: float) -> float:
    """The whole span's loss at one frequency."""
    return float(_cable_db(circuit, system, _one, frequency_hz)[0]) + circuit.fixed_loss_db


def delay_us(circuit: Circuit, frequency_hz: float) -> float:
    """Of the cable alone, at its phase velocity."""
    chain = _chain(circuit, _one, frequency_hz)
    return sum(1e6 * km / float(line.velocity_km_s[0]) for line, km in chain)


@lru_cache(maxsize=4096)
def _loss_limit_km(unit: Circuit, frequency_hz: float, max_loss_db: float) -> float:
    def margin_db(length_km: float) -> float:
        terms = loss_terms(unit.stretched(length_km), frequency_hz)
        return max_loss_db - sum(term.loss_db for term in terms)

    return longest_km(margin_db)


def span(circuit: Circuit, system: CopperSystem) -> Span:
    """The budget of one unregenerated span."""
    terms = or_measured(circuit, loss_terms(circuit, system.frequency_hz))
    limits, margin_db = [], None
    if system.max_loss_db is not None:
        margin_db = system.max_loss_db - sum(term.loss_db for term in terms)
        reach_km = _loss_limit_km(circuit.stretched(1), system.frequency_hz, system.max_loss_db)
        limits.append(Limit("loss", "loss", reach_km))
    if system.max_length_km:
        limits.append(Limit("the standard's length", "length", system.max_length_km))
    limits.sort(key=lambda limit: limit.length_km)
    return Span(circuit, terms, margin_db, tuple(limits), delay_us(circuit, system.frequency_hz))


def notes(circuit: Circuit, system: MetallicSystem) -> list[str]:
    """What this budget assumed."""
    model = circuit.settings.model
    return [n for c, _ in circuit.sections for n in _cable_notes(c, system.frequency_hz, model)]


@lru_cache(maxsize=4096)
def _cable_notes(cable: Cable, frequency_hz: float, model: Model) -> list[str]:
    return cable.notes(frequency_hz, model)


def loop_ohm(circuit: Circuit) -> float:
    """DC resistance of one pair, out and back: what power feeding has to work with."""
    temperature_c = circuit.settings.temperature_c
    return sum(_loop_ohm_km(cable, temperature_c) * km for cable, km in circuit.sections)


@lru_cache(maxsize=512)
def _loop_ohm_km(cable: Cable, temperature_c: float) -> float:
    assert isinstance(cable, CopperCable)
    return cable.dc_loop_ohm_km(temperature_c)
