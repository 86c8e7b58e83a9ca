"""Which links one dig cuts together."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from planner.network.resolve import Resolver


@dataclass(frozen=True)
class Duct:
    """A named duct, or the `shared_km` of a line along which several links run."""

    id: str
    links: frozenset[str]
    shared_km: float | None = None


class _Run(NamedTuple):
    start_km: float
    end_km: float
    link: str


def find_ducts(resolver: Resolver) -> list[Duct]:
    """The named ducts, then the stretches of line that links share."""
    named, on_line = defaultdict(set), defaultdict(list)
    for link in resolver.network.links:
        if link.duct:
            named[link.duct].add(link.id)
        elif posts := resolver.posts_km(link):
            on_line[link.line or ""].append(_Run(min(posts), max(posts), link.id))
    ducts = [Duct(name, frozenset(links)) for name, links in named.items()]
    return ducts + [duct for line, runs in on_line.items() for duct in _stretches(line, runs)]


def _stretches(line: str, runs: list[_Run]) -> Iterator[Duct]:
    """The links that name no duct all lie in their line's own."""
    waiting = sorted(runs, reverse=True)
    beside: list[_Run] = []
    for start_km, end_km in pairwise(sorted({km for run in runs for km in run[:2]})):
        while waiting and waiting[-1].start_km <= start_km:
            beside.append(waiting.pop())
        beside = [run for run in beside if run.end_km > start_km]
        if len(beside) > 1:
            links = frozenset(run.link for run in beside)
            yield Duct(f"{line} km {start_km:g}-{end_km:g}", links, round(end_km - start_km, 9))
