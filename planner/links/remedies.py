"""Changes that make a link pass. Each one offered has been recomputed, and does."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import floor
from typing import NamedTuple

from planner.cables import Cable
from planner.links import dsl
from planner.links.budget import Budget, budget
from planner.links.circuit import Circuit, Section, nominal
from planner.links.fitting import fit, least_attenuator_db
from planner.links.shdsl import STEP_KBPS
from planner.links.systems import (
    E1_KBPS,
    FixedRateSystem,
    OpticalSystem,
    ShdslSystem,
    System,
)

MAX_PAIRS = 4
_PAIRS_IN_WORDS = {2: "two", 3: "three", 4: "four"}
# The cables worth offering on each medium, thinnest first. Multimode serves only its own optics.
_BETTER_CABLES = {
    "fiber": ("g652d",),
    "multimode": ("om3", "om4"),
    "twisted_pair": ("cat5e", "quad-0.9", "quad-1.4"),
    "coax": ("rg11-foam", "belden-cx3c1"),
}


class Remedy(NamedTuple):
    """What to do, in words and as the link keys to set."""

    text: str
    changes: dict[str, object]


@dataclass(frozen=True)
class Stock:
    """What a remedy may use: systems (cheapest first), cables, and regenerator sites."""

    systems: Sequence[tuple[str, System]]
    cables: Mapping[str, Cable]
    sites_km: Mapping[float, str] | None = None  # station names by position; None for anywhere


def _interchangeable(system: System, other: System) -> bool:
    """Whether `other` carries the same signal as `system`, on the same kind of cable."""
    if system.kind == "dmt":
        return other.kind in ("dmt", "shdsl")
    if system.kind == "shdsl" or other.kind == "shdsl" or other.kind == "dmt":
        return False
    same_rate = system.rate_mbps is not None and system.rate_mbps == other.rate_mbps
    return same_rate and system.kind == other.kind


def remedies(failing: Budget, stock: Stock) -> list[Remedy]:
    """Up to one remedy of each kind, the least disruptive first."""
    circuit = failing.circuit
    found = [
        *_first(_attenuators(failing)),
        *_first(_systems(circuit, stock)),
        *_first(_bonding(circuit)),
        *_first(_regenerators(failing, stock)),
        *_first(_cables(circuit, stock)),
        *_first(_lower_rate(failing)),
    ]
    return found or _first(_system_and_regenerators(circuit, stock)) or _first(_shorter(failing))


Candidates = Iterator[tuple[Circuit, Remedy]]


def _first(candidates: Candidates) -> list[Remedy]:
    return next(([remedy] for circuit, remedy in candidates if _passes(circuit)), [])


def _passes(circuit: Circuit) -> bool:
    system = circuit.system
    # The reach is cached, and rules most xDSL candidates out without loading their tones.
    if isinstance(system, dsl.DslSystem) and circuit.measured_loss_db is None:
        spans = len(circuit.regenerators_km) + 1
        if circuit.length_km / spans > dsl.reach_km(circuit.stretched(1), system):
            return False
    return budget(circuit).verdict == "pass"


def _change(
    before: Circuit, after: Circuit, stock: Stock | None = None, system: str = ""
) -> tuple[Circuit, Remedy]:
    """The candidate `after`, with what differs from `before` put into words."""
    words: list[str] = []
    changes: dict[str, object] = {}
    if system:
        words.append(f"use {system}")
        changes["system"] = system
    if after.required_kbps != before.required_kbps:
        changes["required_kbps"] = after.required_kbps
    if after.pairs != before.pairs:
        words.append(f"bond {_PAIRS_IN_WORDS[after.pairs]} pairs")
        changes["pairs"] = after.pairs
    if after.regenerators_km != before.regenerators_km:
        words.append(
            describe_regenerators(after.regenerators_km, stock.sites_km if stock else None)
        )
        changes["regenerators_km"] = list(after.regenerators_km)
    if after.attenuator_db != before.attenuator_db:
        new_db = after.attenuator_db
        if not before.attenuator_db:
            words.append(f"add {'an' if new_db in (8, 11, 18) else 'a'} {new_db:g} dB attenuator")
        else:
            words.append(
                f"make the attenuator {new_db:g} dB" if new_db else "remove the attenuator"
            )
        changes["attenuator_db"] = new_db
        if after.measured_loss_db is not None:
            changes["measured_loss_db"] = after.measured_loss_db
    return after, Remedy(" and ".join(words), changes)


def describe_regenerators(
    positions_km: Sequence[float], stations: Mapping[float, str] | None
) -> str:
    """Such as "regenerate at 38 km", with the stations' names where there are any."""
    if not positions_km:
        return "remove the regenerators"
    if stations:
        return "regenerate at " + ", ".join(f"{km:g} km ({stations[km]})" for km in positions_km)
    if len(positions_km) > 4:
        return f"regenerate {len(positions_km)} times, about every {positions_km[0]:g} km"
    return f"regenerate at {', '.join(f'{km:g}' for km in positions_km)} km"


def _padded(circuit: Circuit) -> Iterator[Circuit]:
    """With the least whole-dB attenuator that avoids overload, if the light still reaches."""
    bare = circuit.with_attenuator(0)
    if not isinstance(circuit.system, OpticalSystem):
        yield bare
        return
    spans = budget(bare).spans
    if all(span.reaches for span in spans):
        yield bare.with_attenuator(max(map(least_attenuator_db, spans)))


def _attenuators(failing: Budget) -> Candidates:
    if failing.circuit.attenuator_db or failing.limited_by == "overload":
        yield from (_change(failing.circuit, padded) for padded in _padded(failing.circuit))


def _substitutes(circuit: Circuit, stock: Stock) -> Iterator[tuple[str, Circuit]]:
    old = circuit.system
    old_mbps = old.rate_mbps if isinstance(old, FixedRateSystem) else None
    for name, new in stock.systems:
        e1_over_dsl = old_mbps == E1_KBPS / 1000 and new.kind == "shdsl"
        if new is old or not (e1_over_dsl or _interchangeable(old, new)):
            continue
        required_kbps = E1_KBPS if e1_over_dsl else circuit.required_kbps
        other = replace(circuit, system=new, required_kbps=required_kbps)
        # A measured loss holds only at the wavelength or frequency that it was measured at.
        remeasured = circuit.measured_loss_db is not None and nominal(other) != nominal(circuit)
        if not (remeasured or any(new.misfit(cable) for cable, _ in circuit.sections)):
            yield name, other


def _systems(circuit: Circuit, stock: Stock) -> Candidates:
    for name, other in _substitutes(circuit, stock):
        yield from (_change(circuit, padded, system=name) for padded in _padded(other))


def _pair_counts(circuit: Circuit) -> range:
    bonded = isinstance(circuit.system, ShdslSystem)
    return range(circuit.pairs, (MAX_PAIRS if bonded else circuit.pairs) + 1)


def _bonding(circuit: Circuit) -> Candidates:
    for pairs in _pair_counts(circuit)[1:]:
        yield _change(circuit, replace(circuit, pairs=pairs))


def _regenerators(failing: Budget, stock: Stock) -> Candidates:
    circuit = failing.circuit
    fitted = fit(circuit, stock.sites_km) if failing.regenerators_needed else None
    if fitted and fitted.regenerators_km != circuit.regenerators_km:
        yield _change(circuit, fitted, stock)


def _system_and_regenerators(circuit: Circuit, stock: Stock) -> Candidates:
    bonded = [("", replace(circuit, pairs=pairs)) for pairs in _pair_counts(circuit)[1:]]
    options = [
        (fitted, name)
        for name, other in (*bonded, *_substitutes(circuit, stock))
        if (fitted := fit(other, stock.sites_km))
    ]
    for fitted, name in sorted(options, key=lambda option: len(option[0].regenerators_km)):
        yield _change(circuit, fitted, stock, name)


def _cables(circuit: Circuit, stock: Stock) -> Candidates:
    if len(circuit.sections) > 1 or circuit.measured_loss_db is not None:
        return
    old, length_km = circuit.sections[0]
    multimode = isinstance(circuit.system, OpticalSystem) and circuit.system.multimode_only
    for name in _BETTER_CABLES["multimode" if multimode else old.medium]:
        new = stock.cables[name]
        if new.medium == old.medium and new is not old and not circuit.system.misfit(new):
            relaid = replace(circuit, sections=(Section(new, length_km),))
            yield relaid, Remedy(f"lay {name} cable", {"cable": name})


def _lower_rate(failing: Budget) -> Candidates:
    kbps = floor((failing.rates_kbps[0] or 0) / STEP_KBPS) * STEP_KBPS
    if failing.circuit.required_kbps and kbps:
        slower = replace(failing.circuit, required_kbps=kbps)
        yield slower, Remedy(f"accept {kbps} kbit/s", {"required_kbps": kbps})


def _shorter(failing: Budget) -> Candidates:
    """The last resort, where no equipment helps: another route."""
    circuit = failing.circuit
    route_km = floor(failing.max_span_km / circuit.settings.slack * 1000) / 1000
    if route_km and len(circuit.sections) == 1 and circuit.measured_loss_db is None:
        changes: dict[str, object] = {"length_km": route_km, "line": None, "regenerators_km": []}
        shorter = circuit.stretched(route_km * circuit.settings.slack)
        yield shorter, Remedy(f"shorten the route to {route_km:g} km", changes)
