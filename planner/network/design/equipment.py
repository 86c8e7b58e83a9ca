"""Choosing one link's system, regenerators, attenuator and pairs."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from planner.links.budget import budget, span_budget
from planner.links.circuit import Circuit
from planner.links.fitting import fit, least_attenuator_db
from planner.links.hierarchy import stm_rate_mbps
from planner.links.remark import Remark
from planner.links.remedies import Stock
from planner.links.rules.feed import can_be_fed, fed
from planner.links.span import Span
from planner.links.system import System
from planner.network.model import Link
from planner.network.resolve import Resolver

NEAR_MISS_DB = 1  # a design that so little more would have made cheaper is told
INDOORS_KM = 0.3  # assumed: a longer cable, or one on a line, has left the building


class Option(NamedTuple):
    """A system on the bare link, and as `fitted` to pass; None where it cannot be."""

    name: str
    asked: Circuit
    fitted: Circuit | None

    @property
    def regenerators(self) -> float:
        return len(self.fitted.regenerators_km) if self.fitted else inf


class Choice(NamedTuple):
    """What was chosen for a link and why. Where `bridged` is false the link still fails."""

    link: str
    bridged: bool
    remarks: tuple[Remark, ...]
    system: str
    circuit: Circuit


@dataclass(frozen=True)
class Task:
    """A link to equip: for `rate_mbps`, or with none, with a symmetric modem for `kbps`.

    The user has set its `held` keys. Its ring's other path needs the stations in `needed`.
    """

    link: Link
    rate_mbps: float | None
    kbps: float
    held: Collection[str]
    needed: Collection[str]


def carries(system: System, rate_mbps: float | None) -> bool:
    """Whether it runs at that rate, however rounded; with none, whether it is a symmetric modem."""
    if rate_mbps is None:
        return bool(system.modem and system.modem.is_symmetric)
    own_mbps = system.line_rate_mbps or 0
    return own_mbps == stm_rate_mbps(rate_mbps) or abs(own_mbps / rate_mbps - 1) < 0.025


def choose(resolver: Resolver, task: Task) -> Choice | None:
    """None where no allowed system carries the rate.

    First come repeaters that can be powered, then the fewest regenerators at stations that the
    other path needs, then the fewest regenerators, then the cheapest, then the fewest pairs.
    """
    return _Chooser(resolver, task).choice()


def _passes(span: Span) -> bool:
    return span.deciding.verdict == "pass"


class _Chooser:
    def __init__(self, resolver: Resolver, task: Task) -> None:
        self.resolver, self.task, self.link = resolver, task, task.link
        self.stock: Stock = resolver.stock(task.link)
        sites = self.stock.sites_km or {}
        self.avoid_km = {km for km, name in sites.items() if name in task.needed}

    def choice(self) -> Choice | None:
        options = []
        for name, circuit in self.candidates():
            fitted = self.fitted(circuit)
            if fitted and "feed" not in self.task.held:
                fitted = fed(fitted) or fitted
            options.append(Option(name, circuit, fitted))
            if options[-1].regenerators == 0:
                break  # whatever follows costs more
        if not options:
            return None
        best = min(options, key=self.rank)
        if best.fitted:
            remarks = tuple(self.reasons(best, best.fitted, options))
        else:
            best = max(options, key=lambda option: budget(option.asked).max_span_km)
            remarks = (self.gap(best),)
        if kept := [key for key in sorted(self.task.held) if self.link.chosen]:
            remarks += (Remark.on("kept_as_set", keys=kept),)
        return Choice(
            self.link.id, bool(best.fitted), remarks, best.name, best.fitted or best.asked
        )

    def rank(self, option: Option) -> tuple[float, ...]:
        if not (fitted := option.fitted):
            return (inf,)
        shared = len(self.avoid_km.intersection(fitted.regenerators_km))
        return not can_be_fed(fitted), shared, option.regenerators

    def systems(self) -> Iterator[tuple[str, System]]:
        """Those that may be chosen, cheapest first."""
        link, resolver = self.link, self.resolver
        if "system" in self.task.held:
            yield resolver.catalog.systems.find(link.system)
            return
        is_outdoors = link.duct or link.run or self.stock.sites_km is not None
        is_outdoors = is_outdoors or resolver.route_km(link) > INDOORS_KM
        named = {resolver.catalog.systems.find(n)[0] for n in resolver.settings(link).choose_from}
        for name, system in self.stock.systems:
            is_misplaced = is_outdoors and getattr(system, "intra_office", False)
            if carries(system, self.task.rate_mbps) and (name in named or not is_misplaced):
                yield name, system

    def candidates(self) -> Iterator[tuple[str, Circuit]]:
        """Each system on the link, bare but for what the user has set."""
        link, held = self.link, self.task.held
        fewest = link.pairs if "pairs" in held or not link.chosen else 1
        most = fewest if "pairs" in held else max(self.resolver.settings(link).max_pairs, fewest)
        required_kbps = link.required_kbps if "required_kbps" in held else None
        for name, system in self.systems():
            bare = replace(self.resolver.circuit(link, system), required_kbps=required_kbps)
            bare = bare if "regenerators_km" in held else replace(bare, regenerators_km=())
            bare = bare if "attenuator_db" in held else bare.with_attenuator(0)
            if any(system.misfit(section.cable) for section in bare.sections):
                continue
            if not carries(system, None):
                yield name, replace(bare, pairs=1)
                continue
            for pairs in range(fewest, most + 1):
                yield (
                    name,
                    replace(bare, pairs=pairs, required_kbps=required_kbps or self.task.kbps),
                )

    def fitted(self, circuit: Circuit) -> Circuit | None:
        held = self.task.held
        if "regenerators_km" in held:
            spans = budget(circuit.with_attenuator(0)).spans
            found: Circuit | None = circuit.with_attenuator(max(map(least_attenuator_db, spans)))
        else:
            found = fit(circuit, self.stock.sites_km, self.avoid_km)
            if "attenuator_db" not in held:
                return found
        if found and "attenuator_db" in held:
            found = found.with_attenuator(circuit.attenuator_db)
        return found if found and all(map(_passes, budget(found).spans)) else None

    def reasons(self, best: Option, fitted: Circuit, options: list[Option]) -> Iterator[Remark]:
        positions_km, kbps = fitted.regenerators_km, fitted.system.modem and fitted.required_kbps
        stations = self.stock.sites_km
        fewest = min(options, key=lambda option: option.regenerators)
        if "system" not in self.task.held:
            yield Remark.on("cheapest", option=best, kbps=kbps, regenerators=len(positions_km))
        if fewest.fitted and fewest.regenerators < best.regenerators:
            if can_be_fed(fewest.fitted):
                yield Remark.on("more_to_spare_a_station", option=fewest)
            else:
                yield Remark.on("more_to_be_fed", option=fewest)
        elif cheaper := options[: options.index(best)]:
            rival = max(cheaper, key=lambda option: budget(option.asked).max_span_km)
            limit = budget(rival.asked).worst.limits[0]
            yield Remark.on("cheaper_falls_short", option=rival, limit=limit)
        if positions_km:
            way = self.resolver.way(self.link)
            yield Remark.on("regenerators", positions_km=positions_km, stations=stations, way=way)
            yield from self.near_miss(best, options)
        if shared := [(stations or {})[km] for km in positions_km if km in self.avoid_km]:
            yield Remark.on("regenerators_on_other_path", stations=shared)
        if fitted.trackside.feed != best.asked.trackside.feed:
            yield Remark.on("fed_from_both_ends")
        if fitted.attenuator_db and "attenuator_db" not in self.task.held:
            yield Remark.on("attenuator", attenuator_db=fitted.attenuator_db)
        result = budget(fitted)
        if (margin_db := result.worst.margin_db) is not None:
            yield Remark.on("margin", margin_db=margin_db)
        if result.verdict != "pass":  # on a check that no choice of equipment can mend
            yield Remark.on("still_fails", check=result.deciding)

    def near_miss(self, best: Option, options: list[Option]) -> Iterator[Remark]:
        """The option that is least short of needing fewer regenerators, if it is by little."""
        misses = []
        for option in options if "regenerators_km" not in self.task.held else ():
            settings = option.asked.settings
            if not option.asked.system.optics or option.regenerators > 1.1 * best.regenerators + 1:
                continue
            eased = settings.model_copy(update={"reserve_db": settings.reserve_db - NEAR_MISS_DB})
            found = fit(replace(option.asked, settings=eased), self.stock.sites_km)
            if found and (saved := best.regenerators - len(found.regenerators_km)) > 0:
                short_db = -(budget(replace(found, settings=settings)).worst.margin_db or 0)
                misses += [(short_db, option, int(saved))] if short_db > 0 else []
        if misses:
            short_db, option, saved = min(misses, key=lambda miss: miss[0])
            yield Remark.on("near_miss", option=option, short_db=short_db, saved=saved)

    def gap(self, farthest: Option) -> Remark:
        circuit, link, sites_km = farthest.asked, self.link, self.stock.sites_km
        if set(self.task.held) - {"required_kbps", "feed"}:
            return Remark.on("fails_as_set")
        stops = [(0.0, link.a), *(sites_km or {}).items(), (circuit.route_km, link.b)]
        gaps = [
            (end_km - start_km, start, end)
            for (start_km, start), (end_km, end) in pairwise(stops)
            if not span_budget(circuit.between(start_km, end_km)).reaches
        ]
        if gaps:
            reach_km, on_line = budget(circuit).max_span_km, sites_km is not None
            return Remark.on("gaps", gaps=gaps, option=farthest, reach_km=reach_km, on_line=on_line)
        if (most := circuit.system.allowed_regenerators) is not None:
            return Remark.on("needs_too_many_repeaters", most=most)
        return Remark.on("no_common_attenuator")
