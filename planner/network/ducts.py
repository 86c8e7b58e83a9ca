"""Which links one dig cuts together.

A dig cuts one place: whatever lies at that km post of a line, in that duct. Cables that name no
duct lie in their line's own. Where the file does not say where in a duct a cable lies, every dig in
that duct is taken to cut it.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from planner.inputs import units
from planner.inputs.errors import InputError
from planner.inputs.wording import listed
from planner.network.links import PlannedLink
from planner.network.runs.course import Stretch
from planner.network.runs.laying import LaidRun

_AT_KM = re.compile(r"(.+) km (\S+)")


@dataclass(frozen=True)
class Duct:
    """A stretch of trench, anywhere in which a dig cuts the same `links`."""

    id: str
    links: frozenset[str]
    shared_km: float | None = None  # its length, where that is known
    name: str | None = None  # that of the user's `duct`; None for a line's own, or a run's


class _Extent(NamedTuple):
    """Between two km posts; on a run that is on no line, between two distances from its `a`."""

    start_km: float
    end_km: float
    link: str
    stretch: Stretch
    scale: float  # km of trench to each km of posts


@dataclass
class _Trench:
    """One duct along one line, or the trench of a run that has neither."""

    label: str
    duct: str | None
    extents: list[_Extent] = field(default_factory=list)
    anywhere: frozenset[str] = frozenset()  # the duct's links whose place in it is not known

    def stretches(self) -> Iterator[Duct]:
        waiting = sorted(self.extents, key=lambda extent: extent.start_km, reverse=True)
        beside: list[_Extent] = []
        for start_km, end_km in pairwise(sorted({km for e in self.extents for km in e[:2]})):
            while waiting and waiting[-1].start_km <= start_km:
                beside.append(waiting.pop())
            if beside := [extent for extent in beside if extent.end_km > start_km]:
                links = self.anywhere.union(extent.link for extent in beside)
                length_km = round((end_km - start_km) * max(e.scale for e in beside), 9)
                name = f"{self.label} km {start_km:.10g}-{end_km:.10g}"
                yield Duct(name, links, length_km, self.duct)

    def links_at(self, km: float) -> set[str]:
        found = {e.link for e in self.extents if e.start_km <= km <= e.end_km}
        return found and found | self.anywhere

    def links_by_site(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for *_, link, stretch, _ in self.extents:
            for _, site in stretch.course.sites(stretch.from_km, stretch.to_km):
                found[site].add(link)
        return found


class Ducts:
    """`digs` are the places where one dig does harm, and `whole` the links of each named duct."""

    def __init__(self, links: Mapping[str, PlannedLink], runs: Mapping[str, LaidRun]) -> None:
        self.whole: dict[str, set[str]] = defaultdict(set)
        self._runs = runs
        self._trenches: dict[tuple[str | None, ...], _Trench] = {}
        unplaced = defaultdict(set)
        for name, planned in links.items():
            is_on_runs = bool(planned.link.run)
            for stretch in planned.way.stretches:
                if duct := stretch.course.duct:
                    self.whole[duct].add(name)
                if not self._place(name, stretch, is_on_runs) and duct:
                    unplaced[duct].add(name)
        by_duct = defaultdict(list)
        for trench in self._trenches.values():
            trench.anywhere = frozenset(unplaced.get(trench.duct or "", ()))
            by_duct[trench.duct].append(trench)
        named = (dig for duct in self.whole for dig in self._named(duct, by_duct[duct]))
        shared = (d for trench in by_duct[None] for d in trench.stretches() if len(d.links) > 1)
        self.digs = {dig.id: dig for dig in (*named, *shared)}

    def _place(self, link: str, stretch: Stretch, is_on_run: bool) -> bool:
        """Put a stretch in its trench, if it is known where in that it lies."""
        course, posts = stretch.course, stretch.posts_km
        key: tuple[str | None, ...]
        if posts and posts[0] != posts[1]:
            key, label = (course.duct, course.line), course.duct or course.line
        elif is_on_run and not course.duct:
            key, label, posts = (None, None, course.id), course.id, (stretch.from_km, stretch.to_km)
        else:
            return False
        low_km, high_km = sorted(posts)
        scale = stretch.length_km / (high_km - low_km) if is_on_run else 1
        trench = self._trenches.setdefault(key, _Trench(label or "", course.duct))
        trench.extents.append(_Extent(low_km, high_km, link, stretch, scale))
        return True

    def _named(self, duct: str, trenches: list[_Trench]) -> list[Duct]:
        whole = Duct(duct, frozenset(self.whole[duct]), name=duct)
        meetings = []
        if trenches[1:]:
            for trench in trenches:
                trench.label = f"{duct} {trench.extents[0].stretch.course.line}"
            if not (meetings := _meetings(duct, trenches)):
                return [whole]
        digs = [dig for trench in trenches for dig in trench.stretches()]
        return [whole] if all(dig.links == whole.links for dig in digs) else digs + meetings

    def links_in(self, name: str) -> Iterable[str] | None:
        """Those of a named duct, of one of `digs`, or of a dig such as "north km 12.5"."""
        if name in self.whole:
            return self.whole[name]
        return self.digs[name].links if name in self.digs else self._dug(name)

    def _dug(self, name: str) -> set[str] | None:
        """The place is named by a duct, a line or a run, and a km post."""
        if not (match := _AT_KM.fullmatch(name)):
            return None
        label, trenches = match[1], self._trenches
        found = [trench for trench in trenches.values() if trench.label == label]
        if run := None if found else self._runs.get(label):
            found = [t for key, t in trenches.items() if key == (run.course.duct, run.course.line)]
        if not found:
            if meant := [t.label for key, t in trenches.items() if label in key]:
                spellings = listed([f"'{other} km {match[2]}'" for other in meant], last=" or ")
                raise InputError(f"'{name}' does not say which trench is dug; write {spellings}")
            return None
        try:
            km = units.quantity(match[2], "km")
        except ValueError:
            return None
        if run and run.course.posts and run.course.km_at(km) is None:
            raise InputError(f"{label} does not pass km {km:g}")
        if not (links := {link for trench in found for link in trench.links_at(km)}):
            raise InputError(f"no link lies at {name}")
        return links


def _meetings(duct: str, trenches: list[_Trench]) -> list[Duct]:
    """A duct along several lines is one trench at the sites where they meet.

    There are none if one line meets no other, as nothing then says where they share the duct.
    """
    by_site = defaultdict(list)
    for trench in trenches:
        for site, links in trench.links_by_site().items():
            by_site[site].append((trench.label, links | trench.anywhere))
    met = {site: parts for site, parts in by_site.items() if parts[1:]}
    if len({label for parts in met.values() for label, _ in parts}) < len(trenches):
        return []
    return [
        Duct(f"{duct} at {site}", frozenset(k for _, links in parts for k in links), name=duct)
        for site, parts in met.items()
    ]
