"""What lies along a metallic link or run: traction, isolators, power and other links."""

from collections.abc import Iterable, Iterator, Mapping

from drivers.validation import KeyPath, Mistake
from planner.inputs.errors import unknown
from planner.links.remark import Remark
from planner.links.trackside.model import NOWHERE, Exposure, Neighbors, Trackside, Traction
from planner.network.model import Link, Network, Run
from planner.network.runs.course import Way
from planner.network.runs.laying import LaidRun

_POSITIONS = {"isolators_km": "an isolator", "powered_km": "a powered site"}


def traction_of(network: Network, line: str | None, *own: Run | Link | None) -> Traction | None:
    """A line's, with a run's and then a link's own figures over them."""
    traction = network.traction.get(line or "")
    for item in own:
        traction = item.traction.over(traction) if item and item.traction else traction
    return traction


def trackside(
    network: Network, link: Link, way: Way, runs: Mapping[str, Run], stations_km: Iterable[float]
) -> Trackside:
    """`runs` are the network's, by id."""
    exposures, run_isolators_km = [], []
    for start_km, stretch in zip(way.starts_km, way.stretches, strict=False):
        run = runs[stretch.course.id] if link.run else None
        if traction := traction_of(network, stretch.course.line, run, link):
            exposures.append(Exposure(start_km, start_km + stretch.length_km, traction))
        low_km, high_km = sorted((stretch.from_km, stretch.to_km))
        passed_km = (km for km in (run.isolators_km if run else ()) if low_km <= km <= high_km)
        run_isolators_km += [round(start_km + abs(km - stretch.from_km), 9) for km in passed_km]
    return Trackside(
        tuple(exposures),
        tuple(stations_km),
        tuple(sorted(km for km in run_isolators_km if 0 < km < way.length_km)),
        tuple(sorted(link.isolators_km)),
        tuple(sorted(link.powered_km)),
        (link.feed or NOWHERE.feed).over(network.design.feed),
    )


def neighbors(network: Network, link: Link, way: Way, laid: Mapping[str, LaidRun]) -> Neighbors:
    """The most that it meets on any section of its runs.

    `disturbers` count as systems only where they are given: their default is meant for xDSL.
    """
    given = (s.disturbers for s in (link, network.design) if "disturbers" in s.model_fields_set)
    systems, pairs, cable_pairs = next(given, 0), 0, 0
    for stretch in way.stretches if link.run else ():
        run = laid[stretch.course.id]
        cable_pairs = max(cable_pairs, run.count)
        for section in run.sections_under(stretch):
            others = [name for name in section.carries.values() if name != link.id]
            systems, pairs = max(systems, len(set(others))), max(pairs, len(others))
    return Neighbors(systems, pairs, cable_pairs or None)


def unplaced(network: Network, cables: Iterable[Run | Link]) -> Iterator[Remark]:
    """Of metallic runs and links, those that may lie beside traction and do not say so."""
    electrified = [line for line, traction in network.traction.items() if traction.frequency_hz]
    for cable in cables if electrified else ():
        at_a, at_b = (
            [line for line in electrified if site in network.lines.get(line, {})]
            for site in (cable.a, cable.b)
        )
        if at_a and at_b and not (cable.line or cable.traction):
            lines = [line for line in at_a if line in at_b][:1] or [at_a[0], at_b[0]]
            yield Remark.on("beside_traction_unsaid", name=cable.id, lines=lines)


def contradictions(network: Network) -> Iterator[Remark]:
    """A link lies in its run's cable, so its own `traction` should not say otherwise."""
    runs = {run.id: run for run in network.runs}
    for link in network.links:
        for run in (runs[name] for name in link.run) if link.traction else ():
            of_run, own = (traction_of(network, run.line, run, k) for k in (None, link))
            given = of_run.model_fields_set if of_run else set()
            if keys := sorted(key for key in given if getattr(of_run, key) != getattr(own, key)):
                yield Remark.on("traction_differs", link=link.id, run=run.id, keys=keys)


def unknown_lines(network: Network) -> Iterator[Mistake]:
    """Traction on a misspelt line would leave the real one unchecked."""
    cables: Iterable[Run | Link] = (*network.runs, *network.links)
    lines = network.lines or dict.fromkeys(cable.line for cable in cables if cable.line)
    for name in network.traction:
        if name not in lines:
            yield Mistake(("traction", name), unknown("line", name, lines), ("lines", name))


def misplaced(at: KeyPath, item: Run | Link, route_km: float, is_fiber: bool) -> Iterator[Mistake]:
    """Isolators and power must lie within the link or run, which must be of metal."""
    for key, what in _POSITIONS.items():
        positions_km = getattr(item, key, ())
        if positions_km and is_fiber:
            yield Mistake((*at, key), f"{key} is for copper, and this is fiber")
        elif positions_km and route_km and max(positions_km) > route_km - 1e-4:
            cause = f"{what} at {max(positions_km):g} km is not within its {route_km:g} km"
            yield Mistake((*at, key), f"{cause}; positions count from `a`")
        elif len({round(km, 4) for km in positions_km}) < len(positions_km):
            yield Mistake((*at, key), f"{key} gives one position twice")
