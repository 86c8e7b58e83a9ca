"""What deserves a look in a plan, although nothing fails for it."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from planner.links.check import Check, worst_by_name
from planner.links.remark import Remark
from planner.network.failures import SinglePoint
from planner.network.geography import odd_hops
from planner.network.model import Network
from planner.network.run_voltage import RunVoltage
from planner.network.shared_cables import shared_cables
from planner.network.sync import long_sync_chain
from planner.network.topology import Topology

_SHORTEST_SHARE = 0.95  # km posts are not exact, but a cable cannot cut far across them
_NEAR_A_SITE_KM = 1.0


def remarks(
    topology: Topology, points: Sequence[SinglePoint], voltages: Mapping[str, RunVoltage]
) -> Iterator[Remark]:
    """The warnings of a plan."""
    budgets = [(name, planned.budget) for name, planned in topology.links.items()]
    runs = [(f"the run {name}", voltage) for name, voltage in voltages.items()]
    checks = [(n, b.every_check) for n, b in budgets] + [(n, v.checks) for n, v in runs]
    yield from _assumed_checks(checks)
    yield from _each_once(
        [(n, b.warnings) for n, b in budgets] + [(n, v.warnings) for n, v in runs]
    )
    if too_long := long_sync_chain(topology):
        yield too_long
    yield from _folds(topology, points)
    yield from _shared_sites(topology, points)
    yield from _beside_sites(topology)
    yield from _unpaid_openings(topology)
    yield from _beside_runs(topology)
    yield from _shortcuts(topology)
    yield from _odd_lengths(topology)
    yield from _unlinked(topology)
    yield from _lookalikes(topology)


def guessed_lengths(network: Network) -> Iterator[Remark]:
    """The runs that still have the straight line for a length, as a design gave it to them."""
    runs = network.runs
    if guessed := [
        r for r in runs if r.length_km and r.chosen and r.chosen.length_km == r.length_km
    ]:
        yield Remark.on("straight_line_length", runs=guessed)


def _assumed_checks(by_name: Iterable[tuple[str, list[Check]]]) -> Iterator[Remark]:
    """One remark for all the links and runs on which the same check warns."""
    warned: dict[str, dict[str, Check]] = defaultdict(dict)
    for name, checks in by_name:
        for check in worst_by_name(check for check in checks if check.warns):
            warned[check.name][name] = check
    for by_link in warned.values():
        (worst,) = worst_by_name(by_link.values())
        yield Remark.on("beyond_limit_if_assumed", links=list(by_link), worst=worst)


def _each_once(by_name: Iterable[tuple[str, list[Remark]]]) -> Iterator[Remark]:
    """One remark for all the links and runs that have the same warning."""
    alike: dict[str, tuple[Remark, dict[str, None]]] = {}
    for name, warnings in by_name:
        for warning in warnings:
            alike.setdefault(repr(warning), (warning, {}))[1][name] = None
    for warning, links in alike.values():
        yield Remark.on("on_links", links=list(links), warning=warning)


def _folds(topology: Topology, points: Sequence[SinglePoint]) -> Iterator[Remark]:
    """Digs that drop more than the single links in them do, such as a spur."""
    by_link = {p.element.id: p.protected for p in points if p.element.kind == "link"}

    def beats_protection(point: SinglePoint) -> bool:
        links = duct.links if (duct := topology.ducts.get(point.element.id)) else ()
        return bool(set(point.protected).difference(*(by_link.get(name, ()) for name in links)))

    digs = (point for point in points if point.element.kind == "duct")
    dug = (point.element for point in digs if not point.services or beats_protection(point))
    if shared := [d for e in dug if (d := topology.ducts.get(e.id)) and not d.name]:
        on_runs = any(topology.links[name].link.run for name in shared[0].links)
        yield Remark.on("folded_ring", ducts=shared, on_runs=on_runs)


def _shared_sites(topology: Topology, points: Sequence[SinglePoint]) -> Iterator[Remark]:
    """A node where rings meet is plain to see; one that also holds a regenerator is not."""
    for (kind, site), _, protected in points:
        if kind == "node" and protected and (links := topology.regenerated_at.get(site)):
            yield Remark.on("shared_site", site=site, links=sorted(links), services=protected)


def _beside_sites(topology: Topology) -> Iterator[Remark]:
    """A regenerator keeps its distance, so a corrected km post can move it off its site."""
    for name, planned in topology.links.items():
        for place in planned.regenerators if planned.medium == "fiber" else ():
            near = None if place.site else planned.way.place(place.km, _NEAR_A_SITE_KM).site
            if near not in (None, planned.link.a, planned.link.b):
                yield Remark.on("regenerator_beside_site", link=name, site=near)


def _unpaid_openings(topology: Topology) -> Iterator[Remark]:
    """Only a link on a run pays for the places where other links open its cable."""
    passing = {
        name: openings
        for cable in shared_cables(p for p in topology.links.values() if p.medium == "fiber")
        for name, openings in cable.links.items()
        if openings
        and topology.links[name].link.splices is None
        and topology.links[name].link.measured_loss_db is None
    }
    if passing:
        most = max(passing, key=lambda name: len(passing[name]))
        yield Remark.on("unpaid_openings", links=list(passing), most=most, passed=passing[most])


def _beside_runs(topology: Topology) -> Iterator[Remark]:
    """A link that names a line and a cable, where a run of that cable lies, buys it again."""
    runs = defaultdict(list)
    for laid in topology.runs.values():
        runs[laid.run.line, laid.run.duct, laid.cable_name].append(laid)
    beside = defaultdict(list)
    for name, p in topology.links.items():
        if p.posts_km and not p.link.run:
            for laid in runs.get((p.link.line, p.link.duct, p.cable_names[0]), ()):
                posts_km = laid.course.posts_km
                if posts_km and min(posts_km) < max(p.posts_km) and min(p.posts_km) < max(posts_km):
                    beside[laid.run.id].append(name)
    yield from (Remark.on("beside_a_run", run=run, links=links) for run, links in beside.items())


def _shortcuts(topology: Topology) -> Iterator[Remark]:
    own = (p.way.stretches[0].course for p in topology.links.values() if not p.link.run)
    for course in (*(run.course for run in topology.runs.values()), *own):
        start_km, end_km = course.posts_km or (0, 0)
        name, route_km, apart_km = course.id, course.length_km, abs(end_km - start_km)
        if route_km < _SHORTEST_SHARE * apart_km:
            yield Remark.on("shorter_than_posts", link=name, route_km=route_km, apart_km=apart_km)


def _odd_lengths(topology: Topology) -> Iterator[Remark]:
    """The runs' lengths, against their sites' coordinates and against the runs that they double."""
    hops: dict[frozenset[str], Remark] = {}
    for laid in topology.runs.values():
        run, km = laid.run, laid.course.length_km
        for hop in odd_hops(laid.course, topology.nodes, is_by_posts=run.length_km is None):
            hops.setdefault(frozenset((hop.figures["a"], hop.figures["b"])), hop)
        first = topology.runs.get((run.chosen and run.chosen.beside) or "")
        if first and km < first.course.length_km - 0.001:
            other = {"other": first.run.id, "other_km": first.course.length_km}
            yield Remark.on("shorter_than_its_twin", run=run.id, km=km, **other)
    yield from hops.values()


def _unlinked(topology: Topology) -> Iterator[Remark]:
    """In a designed line, a site that was added by hand has no link until it is laid again."""
    if any(node.hub for node in topology.nodes.values()):
        ends = {site for p in topology.links.values() for site in (p.link.a, p.link.b)}
        if sites := [name for name in topology.nodes if name not in ends]:
            yield Remark.on("unlinked_sites", sites=sites)


def _lookalikes(topology: Topology) -> Iterator[Remark]:
    """A slip in case or accents makes a second station, and silently opens a ring."""
    seen: dict[str, str] = {}
    for name in topology.nodes:
        letters = unicodedata.normalize("NFD", name.casefold())
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
        if seen.setdefault(bare, name) != name:
            yield Remark.on("lookalike_nodes", first=seen[bare], second=name)
