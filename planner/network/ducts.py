"""Which links one dig cuts together."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from planner.network.model import Link
from planner.network.resolve import Resolver


@dataclass(frozen=True)
class Duct:
    """A named duct, or the `shared_km` of a line along which several links run."""

    id: str
    links: frozenset[str]
    shared_km: float | None = None


def find_ducts(resolver: Resolver) -> list[Duct]:
    """The named ducts, then the stretches of line that links share."""
    named, on_line = defaultdict(set), defaultdict(list)
    for link in resolver.network.links:
        if link.duct:
            named[link.duct].add(link.id)
        if posts := resolver.posts_km(link):
            on_line[link.line or ""].append((min(posts), max(posts), link))
    ducts = [Duct(name, frozenset(links)) for name, links in named.items()]
    return ducts + [duct for line, runs in on_line.items() for duct in _stretches(line, runs)]


def _stretches(line: str, runs: list[tuple[float, float, Link]]) -> Iterator[Duct]:
    waiting = sorted(runs, key=lambda run: -run[0])
    beside: list[tuple[float, float, Link]] = []
    extents: dict[tuple[str, frozenset[str]], list[list[float]]] = defaultdict(list)
    for start_km, end_km in pairwise(sorted({km for run in runs for km in run[:2]})):
        while waiting and waiting[-1][0] <= start_km:
            beside.append(waiting.pop())
        beside = [run for run in beside if run[1] > start_km]
        # A link that names no duct may lie in any of the line's, so it is cut with each.
        unnamed = {link.id for *_, link in beside if not link.duct}
        for duct in sorted({link.duct for *_, link in beside if link.duct}) or [""]:
            together = frozenset(unnamed | {link.id for *_, link in beside if link.duct == duct})
            if unnamed and len(together) > 1:
                found = extents[duct, together]
                if found and found[-1][1] == start_km:
                    found[-1][1] = end_km
                else:
                    found.append([start_km, end_km])
    for (duct, links), found in extents.items():
        for start_km, end_km in found:
            name = f"{line} km {start_km:g}-{end_km:g}" + (f" ({duct})" if duct else "")
            yield Duct(name, links, round(end_km - start_km, 9))
