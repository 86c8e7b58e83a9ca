"""The links along a line's main cable: a chain or ring of its stations, and loops of masts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import networkx as nx

from planner.network.design.chosen import is_unchanged
from planner.network.model import AUTO

Item = dict[str, Any]  # a run, link, node or service, as a network file has it


class Shape(NamedTuple):
    """Which lines to close into a ring, and how. "open" ones are those that are on no ring yet.

    The way back is one link past every station, or with `skip`, passes through every other one.
    """

    closes: Literal["none", "open", "all"] = "none"
    skip: bool = False
    second_duct: bool = False


class Trackside(NamedTuple):
    """A cable along a line: the (name, kind) of its sites, and the run from each to the next."""

    line: str
    sites: Sequence[tuple[str, str]]
    hops: Sequence[Item]

    @property
    def is_closed(self) -> bool:
        return len(self.sites) > 1 and self.sites[0] == self.sites[-1]

    @property
    def stations(self) -> list[int]:
        return [at for at, (_, kind) in enumerate(self.sites) if kind == "station"]

    def link(self, a: int, b: int) -> Item:
        """A link between two of its sites, with no id yet."""
        hops = self.hops[a:b] if a < b else self.hops[b:a][::-1]
        runs = list(dict.fromkeys(run["id"] for run in hops))
        ends = {"a": self.sites[a][0], "b": self.sites[b][0]}
        return ends | {"run": runs if runs[1:] else runs[0], "system": AUTO}

    def from_a_station(self) -> "Trackside":
        """A closed line, turned so that it starts and ends at a station."""
        first = self.stations[0] if self.is_closed else 0
        sites = [*self.sites[first:], *self.sites[1 : first + 1]]
        return Trackside(self.line, sites, [*self.hops[first:], *self.hops[:first]])


@dataclass
class Wiring:
    """`is_folded`: some ring has both its ways in one duct. `station_of` is by mast."""

    trunks: list[Item] = field(default_factory=list)
    loops: list[Item] = field(default_factory=list)
    second_runs: list[Item] = field(default_factory=list)
    station_of: dict[str, str] = field(default_factory=dict)
    is_folded: bool = False

    @property
    def links(self) -> list[Item]:
        """Numbered in their order round each ring, so that a route reads L1-L14."""
        kinds = (("L", self.trunks), ("M", self.loops))
        return [{"id": f"{x}{n}"} | link for x, links in kinds for n, link in enumerate(links, 1)]

    def ring_with(self, station: str) -> set[str]:
        """The stations that two paths join to this one, and itself if there are any."""
        graph: nx.MultiGraph[str] = nx.MultiGraph([(k["a"], k["b"]) for k in self.trunks])
        graph.add_node(station)
        bridges: list[Any] = list(nx.bridges(graph))
        graph.remove_edges_from(bridges)
        ring = nx.node_connected_component(graph, station)
        return set(ring) if len(ring) > 1 else set()


def wire(tracksides: Sequence[Trackside], shape: Shape, hub: str) -> Wiring:
    """The links of every line. Lines that meet at stations make rings by themselves."""
    tracksides = [trackside.from_a_station() for trackside in tracksides]
    chains = [[t.link(a, b) for a, b in pairwise(t.stations)] for t in tracksides]
    graph: nx.MultiGraph[str] = nx.MultiGraph([(k["a"], k["b"]) for c in chains for k in c])
    bridges = set(map(frozenset, nx.bridges(graph)))
    hops_to_hub = nx.single_source_shortest_path_length(graph, hub) if hub in graph else {}
    wiring = Wiring()
    for main, chain in zip(tracksides, chains, strict=True):
        is_open = any(frozenset((link["a"], link["b"])) in bridges for link in chain)
        closes = shape.closes == "all" or (shape.closes == "open" and is_open)
        cable_at = dict.fromkeys(main.stations, main)  # the one that each station's ring is on
        if closes and chain and not main.is_closed:
            back = _second_cable(main, wiring.second_runs) if shape.second_duct else main
            wiring.is_folded |= not shape.second_duct
            if shape.skip:
                cable_at |= dict.fromkeys(main.stations[1::2], back)
                chain = _skipping(main, back)
            else:
                chain = [*chain, back.link(main.stations[-1], main.stations[0])]
        wiring.trunks += [link for link in chain if link["a"] != link["b"]]
        wiring.loops += _mast_loops(main, cable_at, hops_to_hub, wiring.station_of)
    return wiring


def _second_cable(main: Trackside, runs: list[Item]) -> Trackside:
    """The same cable again between the outer stations, in a duct of its own; added to `runs`."""
    copies: dict[str, Item] = {}
    for run in main.hops[main.stations[0] : main.stations[-1]]:
        if run["id"] not in copies:
            keys = ("line", "a", "b", "length_km", "cable", "fibers", "pairs")
            own = {key: run[key] for key in keys if key in run}
            if "line" in run:  # a run on no line lies apart anyway
                own["duct"] = f"{run['line']} return"
            chosen = {"beside": run["id"]}
            if is_unchanged(run, "length_km"):  # it is as much of a guess here
                chosen["length_km"] = run["length_km"]
            copies[run["id"]] = {"id": f"{run['id']}R"} | own | {"chosen": chosen}
    runs += copies.values()
    return main._replace(hops=[copies.get(run["id"], run) for run in main.hops])


def _skipping(main: Trackside, back: Trackside) -> list[Item]:
    """Out through every other station, and back through the rest."""
    stations = main.stations
    out, home = stations[::2], [*stations[1::2][::-1], stations[0]]
    if out[-1] == stations[-1]:
        home.insert(0, stations[-1])
    else:
        out.append(stations[-1])
    return [*(main.link(*ends) for ends in pairwise(out)), *(back.link(*e) for e in pairwise(home))]


def _mast_loops(
    main: Trackside,
    cable_at: Mapping[int, Trackside],
    hops_to_hub: Mapping[str, int],
    station_of: dict[str, str],
) -> Iterator[Item]:
    """From a station through its masts to the next. Beyond the last station, out and back."""
    for west, east in pairwise((None, *main.stations, None)):
        between = range(0 if west is None else west + 1, len(main.sites) if east is None else east)
        if not (masts := [at for at in between if main.sites[at][1] == "mast"]):
            continue
        ends = [end for end in (west, east) if end is not None]
        nearer = min(ends, key=lambda end: hops_to_hub.get(main.sites[end][0], 0))
        station_of |= {main.sites[at][0]: main.sites[nearer][0] for at in masts}
        if ends[1:]:
            # The path through the farther station comes back past the masts in the other cable.
            yield from (cable_at[nearer].link(*hop) for hop in pairwise((ends[0], *masts, ends[1])))
        else:
            way = (nearer, *(masts if east is None else masts[::-1]), nearer)
            yield from (main.link(*hop) | {"may_share_duct": True} for hop in pairwise(way))
