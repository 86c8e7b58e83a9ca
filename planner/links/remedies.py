"""Changes that make a link pass. Systems and rules propose them, and each is recomputed here."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from itertools import chain
from math import floor
from typing import Any, NamedTuple

from planner.cables import Cable
from planner.links.budget import Budget, budget, span_budget
from planner.links.check import Check, worst_by_name
from planner.links.circuit import Circuit, Section
from planner.links.fitting import fit, least_attenuator_db
from planner.links.rules import RULES
from planner.links.rules.rule import Rule
from planner.links.system import System
from planner.links.trackside.induction import CURRENTS
from planner.links.trackside.model import Trackside

# The other fields of a circuit are named as the keys of a link.
_NOT_LINK_KEYS = (
    *("sections", "system", "settings", "is_part", "trackside", "neighbors"),
    *("legs", "available_fibers", "least_losses_db", "length_km"),
)
_LINK_KEYS = [each.name for each in fields(Circuit) if each.name not in _NOT_LINK_KEYS]
_TRACKSIDE_KEYS = ("isolators_km", "powered_km")
FIBER = "g652d"


@dataclass(frozen=True)
class Remedy:
    """The keys of the link to set; None removes one. `stations` name a regenerator's position.

    `doubts` are the checks that are then beyond their limits, and pass only as they are assumed.
    """

    changes: dict[str, Any]
    stations: Mapping[float, str] | None
    doubts: tuple[Check, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True)
class Stock:
    """What a remedy may use: systems (cheapest first), cables, and regenerator sites."""

    systems: Sequence[tuple[str, System]]
    cables: Mapping[str, Cable]
    sites_km: Mapping[float, str] | None = None  # station names by position; None for anywhere
    off_its_runs: Mapping[str, Any] | None = None  # the keys that give the link a cable of its own


class _Candidate(NamedTuple):
    """A changed circuit, and the keys that cannot be read off it, such as its system's name."""

    circuit: Circuit
    keys: Mapping[str, Any] = {}


def remedies(failing: Budget, stock: Stock) -> list[Remedy]:
    """Up to one remedy of each sort, the least disruptive first."""
    circuit, system = failing.circuit, failing.circuit.system

    def first(candidates: Iterable[_Candidate]) -> list[Remedy]:
        if not (found := _first_cure(failing, candidates)):
            return []
        keys, after = found
        changes = {**keys, **_changes(circuit, after.circuit)}
        doubts = tuple(worst_by_name(check for check in after.every_check if check.warns))
        return [Remedy(changes, stock.sites_km, doubts=doubts)] if changes else []

    # A repeater on metal can be fed over the line, so it need not stand at a station.
    is_metal, has_feed = not system.optics, circuit.trackside.feed.model_fields_set
    line_fed = _regenerators(failing, None) if is_metal and stock.sites_km is not None else ()
    sorts = (
        _attenuators(failing),
        _spliced_through(failing),
        _systems(circuit, stock),
        map(_Candidate, system.upgrades(circuit)),
        *(map(_Candidate, _by_rules(circuit, RULES[index:])) for index in range(len(RULES))),
        chain(_regenerators(failing, stock.sites_km), line_fed if has_feed else ()),
        _cables(circuit, stock),
        _fiber(failing, stock),
        map(_Candidate, system.concessions(circuit, failing.rates_kbps[0] or 0)),
    )
    found = [remedy for candidates in sorts for remedy in first(candidates)]
    found = found or first(_system_and_regenerators(circuit, stock))
    return found or first(line_fed) or first(_shorter(failing))


def _first_cure(
    failing: Budget, candidates: Iterable[_Candidate]
) -> tuple[Mapping[str, Any], Budget] | None:
    """The keys and the budget of the first that passes.

    Failing that, of the first that cures the spans, and passes with the rules' remedies too.
    """
    curing_spans = []
    for candidate in candidates:
        if candidate.circuit.system.is_out_of_reach(candidate.circuit):
            continue
        after = budget(candidate.circuit)
        if is_cured(failing, after):
            return candidate.keys, after
        if _spans_pass(after) and not _spans_pass(failing):
            curing_spans.append(candidate)
    completed = (
        (keys, budget(changed))
        for circuit, keys in curing_spans
        for index in range(len(RULES))
        for changed in _by_rules(circuit, RULES[index:])
    )
    return next((each for each in completed if is_cured(failing, each[1])), None)


def _spans_pass(result: Budget) -> bool:
    return all(span.deciding.verdict == "pass" for span in result.spans)


def is_cured(before: Budget, after: Budget) -> bool:
    """It must pass, and not by trading a given figure for an assumed one that only warns."""
    if after.verdict != "pass":
        return False
    warning = {check.name for check in after.every_check if check.warns}
    return not (warning and warning & {check.name for check in before.checks if not check.warns})


def _by_rules(circuit: Circuit, rules: Sequence[Rule]) -> Iterator[Circuit]:
    """The first rule's remedies, and then each with a later rule's: an isolator may cut a feed."""
    changed = list(rules[0].remedies(circuit))
    yield from changed
    for each in changed:
        for index in range(1, len(rules)):
            yield from _by_rules(each, rules[index:])


def _changes(before: Circuit, after: Circuit) -> dict[str, Any]:
    """The keys and settings that differ, as a network file has them."""
    now = {k: getattr(after, k) for k in _LINK_KEYS if getattr(after, k) != getattr(before, k)}
    if after.settings is not before.settings:
        now |= {k: value for k, value in after.settings if value != getattr(before.settings, k)}
    was, along = before.trackside, after.trackside
    now |= {k: getattr(along, k) for k in _TRACKSIDE_KEYS if getattr(along, k) != getattr(was, k)}
    if along.feed is not was.feed:
        now["feed"] = along.feed.given()
    return {key: list(value) if isinstance(value, tuple) else value for key, value in now.items()}


def _padded(circuit: Circuit) -> Iterator[Circuit]:
    """With the least whole-dB attenuator that avoids overload, if the light still reaches."""
    bare = circuit.with_attenuator(0)
    if not circuit.system.optics:
        yield bare
        return
    if bare.system.is_out_of_reach(bare):
        return
    spans = [span_budget(span) for *_, span in bare.spans()]
    if all(span.reaches for span in spans):
        yield bare.with_attenuator(max(map(least_attenuator_db, spans)))


def _attenuators(failing: Budget) -> Iterator[_Candidate]:
    if failing.circuit.attenuator_db or failing.limited_by == "overload":
        yield from map(_Candidate, _padded(failing.circuit))


def _spliced_through(failing: Budget) -> Iterator[_Candidate]:
    circuit = failing.circuit
    if failing.limited_by == "loss" and circuit.patches_km and circuit.measured_loss_db is None:
        yield from map(_Candidate, _padded(circuit.but(through="spliced")))


def _substitutes(circuit: Circuit, stock: Stock) -> Iterator[_Candidate]:
    for name, new in stock.systems:
        is_same = new is circuit.system and not circuit.system_b
        if is_same or not (other := new.standing_in(circuit)):
            continue
        # A measured loss holds only at the wavelength or frequency that it was measured at.
        remeasured = circuit.measured_loss_db is not None and new.nominal != circuit.system.nominal
        if not (remeasured or any(new.misfit(cable) for cable, _ in circuit.sections)):
            yield _Candidate(other, {"system": name})


def _systems(circuit: Circuit, stock: Stock) -> Iterator[_Candidate]:
    for other, keys in _substitutes(circuit, stock):
        yield from (_Candidate(padded, keys) for padded in _padded(other))


def _regenerators(failing: Budget, sites_km: Iterable[float] | None) -> Iterator[_Candidate]:
    fitted = fit(failing.circuit, sites_km) if failing.regenerators_needed else None
    if fitted and fitted.regenerators_km != failing.circuit.regenerators_km:
        yield _Candidate(fitted)


def _system_and_regenerators(circuit: Circuit, stock: Stock) -> list[_Candidate]:
    others = (*map(_Candidate, circuit.system.upgrades(circuit)), *_substitutes(circuit, stock))
    found = [_Candidate(fitted, keys) for c, keys in others if (fitted := fit(c, stock.sites_km))]
    return sorted(found, key=lambda candidate: len(candidate.circuit.regenerators_km))


def _can_be_laid_anew(circuit: Circuit) -> bool:
    """Whether it has one cable, of its own, whose loss is computed."""
    return len(circuit.sections) == 1 and not circuit.legs and circuit.measured_loss_db is None


def _cables(circuit: Circuit, stock: Stock) -> Iterator[_Candidate]:
    if not _can_be_laid_anew(circuit):
        return
    old, length_km = circuit.sections[0]
    of_rules = (name for rule in RULES for name in rule.cables(circuit, stock.cables))
    for name in (*circuit.system.better_cables(old), *of_rules):
        new = stock.cables[name]
        if new.medium == old.medium and new is not old and not circuit.system.misfit(new):
            yield _Candidate(circuit.but(sections=(Section(new, length_km),)), {"cable": name})


def _fiber(failing: Budget, stock: Stock) -> list[_Candidate]:
    """Nothing is induced in glass. Its system is the cheapest with the fewest regenerators."""
    old = failing.circuit
    if not any(c.name in CURRENTS and c.verdict == "fail" for c in failing.link_checks):
        return []
    fiber, found = stock.cables[FIBER], []
    mbps = old.system.line_rate_mbps or (old.required_kbps or 0) / 1000
    keys = {"cable": FIBER, **(stock.off_its_runs or {})}
    if old.sections[1:] and not old.legs:
        keys |= {"sections": None, "length_km": round(old.route_km, 9)}
    for name, new in stock.systems:
        is_alike = new.optics and new.packets_only == old.system.packets_only
        if is_alike and (new.line_rate_mbps or 0) >= mbps and not new.misfit(fiber):
            laid = Circuit((Section(fiber, old.length_km),), new, old.settings, 0, old.losses_db)
            along = Trackside(feed=old.trackside.feed)
            laid = laid.but(least_losses_db=old.least_losses_db)
            laid = laid.but(splices=old.splices, through=old.through, trackside=along)
            if fitted := fit(laid, stock.sites_km):
                found.append(_Candidate(fitted, keys | {"system": name}))
                if not fitted.regenerators_km:
                    break
    return sorted(found, key=lambda candidate: len(candidate.circuit.regenerators_km))


def _shorter(failing: Budget) -> Iterator[_Candidate]:
    """The last resort, where no equipment helps: another route."""
    circuit, slack = failing.circuit, failing.circuit.settings.slack
    route_km = floor(failing.max_span_km / slack * 1000) / 1000
    if 0 < route_km < circuit.route_km and _can_be_laid_anew(circuit):
        keys: dict[str, Any] = {"length_km": route_km, "line": None, "regenerators_km": []}
        along = Trackside(circuit.trackside.exposures, feed=circuit.trackside.feed)
        yield _Candidate(circuit.stretched(route_km * slack).but(trackside=along), keys)
