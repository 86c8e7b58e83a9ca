"""What deserves a look in a plan, although nothing fails for it."""

import unicodedata
from collections.abc import Iterator, Sequence

from planner.network.failures import SinglePoint
from planner.network.sync import sync_warning
from planner.network.topology import Topology

_SHORTEST_SHARE = 0.95  # km posts are not exact, but a cable cannot cut far across them


def warnings(topology: Topology, points: Sequence[SinglePoint]) -> Iterator[str]:
    """The sentences."""
    if too_long := sync_warning(topology):
        yield too_long
    yield from _folds(topology, points)
    yield from _shortcuts(topology)
    yield from _lookalikes(topology)


def _folds(topology: Topology, points: Sequence[SinglePoint]) -> Iterator[str]:
    dug = (
        p.element for p in points if p.element.kind == "duct" and (p.protected or not p.services)
    )
    if shared := [topology.ducts[e.id] for e in dug if topology.ducts[e.id].shared_km]:
        more = f" and {len(shared) - 1} more stretches" if shared[1:] else ""
        yield (
            f"one dig cuts both {' and '.join(sorted(shared[0].links))} at {shared[0].id}{more}; "
            "if a link is laid apart, give it a `duct` of its own."
        )


def _shortcuts(topology: Topology) -> Iterator[str]:
    for name, planned in topology.links.items():
        start_km, end_km = planned.posts_km or (0, 0)
        route_km, apart_km = planned.circuit.route_km, abs(end_km - start_km)
        if route_km < _SHORTEST_SHARE * apart_km:
            yield f"{name} is given {route_km:g} km, but its km posts are {apart_km:g} km apart."


def _lookalikes(topology: Topology) -> Iterator[str]:
    """A slip in case or accents makes a second station, and silently opens a ring."""
    seen: dict[str, str] = {}
    for name in topology.nodes:
        letters = unicodedata.normalize("NFD", name.casefold())
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
        if seen.setdefault(bare, name) != name:
            yield f"'{seen[bare]}' and '{name}' are taken as two stations; are they one?"
