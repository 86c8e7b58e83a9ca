"""Shortest paths, and shortest pairs of paths that share as little as they can."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from planner.cables.line import Real

Mask = NDArray[np.bool_]
# Avoiding shared ducts is NP-hard, so that search gives up after trying this many working paths.
_DUCT_SEARCH_LIMIT = 200


class Edge(NamedTuple):
    """A link as the router sees it. A `tail` is taken only where no SDH link will do."""

    a: int
    b: int
    length_km: float
    tail: bool = False


class Route(NamedTuple):
    """Node and edge numbers, in order."""

    nodes: tuple[int, ...]
    edges: tuple[int, ...]


def _without(usable: Mask, edges: Collection[int]) -> Mask:
    mask = usable.copy()
    mask[list(edges)] = False
    return mask


class Router:
    """Routes on one graph.

    Each node and each edge is split into an entry and an exit with one arc between them, so that
    "do not share it" becomes a price on that arc's second use. Arcs are numbered nodes first,
    then edges, then the joints between them, then all of those reversed.
    """

    def __init__(self, nodes: int, edges: Sequence[Edge], ducts: Sequence[Collection[int]] = ()):
        self._n, self._m = n, m = nodes, len(edges)
        self._a, self._b = a, b = np.array([edge[:2] for edge in edges], dtype=int).reshape(-1, 2).T
        node, link = np.arange(n), 2 * n + np.arange(m)
        self._from = np.concatenate([node, link, n + a, n + b, link + m, link + m])
        self._to = np.concatenate([n + node, link + m, link, link, a, b])
        ends = np.concatenate([self._from, self._to]), np.concatenate([self._to, self._from])
        self._matrix = csr_array((np.arange(1.0, len(ends[0]) + 1), ends))
        self._order = self._matrix.data.astype(int) - 1
        self._keys = (ends[0] * 2 * (n + m) + ends[1])[self._order]  # rising, as the matrix is

        # The millimeter prefers fewer hops among routes of one length.
        lengths = np.array([edge.length_km for edge in edges]) + 1e-6
        self._weights: Real = lengths + lengths.sum() * np.array([edge.tail for edge in edges])
        self._price = 2 * float(self._weights.sum())
        self._ducts = [list(duct) for duct in ducts]
        self._parts_without: dict[tuple[bytes, int], NDArray[np.int32]] = {}
        self._ducts_of: dict[int, set[int]] = defaultdict(set)
        for index, duct in enumerate(ducts):
            for edge in duct:
                self._ducts_of[edge].add(index)

    def shortest(self, a: int, b: int, usable: Mask) -> Route | None:
        """The shortest route over the usable edges."""
        vertices, _ = self._search(a, b, self._costs(usable))
        return self._route(vertices) if vertices else None

    def pair(self, a: int, b: int, usable: Mask) -> tuple[Route, Route] | None:
        """Two routes, the shorter first: the fewest shared edges, nodes and ducts, then km."""
        costs = self._costs(usable)
        first, distance = self._search(a, b, costs)
        if not first:
            return None
        best = self._untangled(*self._suurballe(a, b, costs, first, distance))
        if not self._shared_ducts(*best):
            return best
        return self._avoiding_ducts(a, b, usable, best)

    def parts(self, usable: Mask) -> NDArray[np.int32]:
        """For each node, the number of its connected part."""
        ends = self._a[usable], self._b[usable]
        graph = csr_array((np.ones(len(ends[0])), ends), shape=(self._n, self._n))
        return connected_components(graph, directed=False)[1]

    def _costs(self, usable: Mask) -> Real:
        forward = len(self._from)
        costs = np.concatenate([np.zeros(forward), np.full(forward, np.inf)])
        costs[self._n : self._n + self._m] = np.where(usable, self._weights, np.inf)
        return costs

    def _search(self, a: int, b: int, costs: Real) -> tuple[list[int], Real]:
        """The vertices from a's exit to b's entry (none if out of reach), and all distances."""
        self._matrix.data = costs[self._order]
        (distance,), (before,) = dijkstra(
            self._matrix, indices=[self._n + a], return_predecessors=True
        )
        if np.isinf(distance[b]):
            return [], distance
        vertices = [b]
        while vertices[-1] != self._n + a:
            vertices.append(before.item(vertices[-1]))
        return vertices[::-1], np.minimum(distance, distance[b])

    def _route(self, vertices: list[int]) -> Route:
        nodes = (vertices[0] - self._n, *vertices[3::4])
        return Route(nodes, tuple(vertex - 2 * self._n for vertex in vertices[1::4]))

    def _suurballe(
        self, a: int, b: int, costs: Real, first: list[int], distance: Real
    ) -> tuple[Route, Route]:
        """The second unit of a minimum-cost flow, which may undo parts of the first."""
        n, m, forward = self._n, self._m, len(self._from)
        used = self._arcs(first)
        reduced = costs.copy()
        reduced[:forward] += distance[self._from] - distance[self._to]
        reduced[used[used < n + m]] = self._price
        reduced[used + forward] = 0
        second, _ = self._search(a, b, np.maximum(reduced, 0))

        flow = np.bincount(np.concatenate([used, self._arcs(second)]), minlength=2 * forward)
        flow = flow[:forward] - flow[forward:]
        # The arcs from a node into an edge say which way the edge is travelled.
        entries = np.repeat(np.arange(2 * m), flow[n + m : n + 3 * m])
        starts, ends = np.concatenate([self._a, self._b]), np.concatenate([self._b, self._a])
        onward = defaultdict(list)
        for start, *step in np.column_stack([starts[entries], ends[entries], entries % m]).tolist():
            onward[start].append(step)

        def walk() -> Route:
            nodes, edges = [a], []
            while nodes[-1] != b:
                node, edge = onward[nodes[-1]].pop()
                nodes.append(node)
                edges.append(edge)
            return Route(tuple(nodes), tuple(edges))

        return walk(), walk()

    def _arcs(self, vertices: list[int]) -> NDArray[np.int_]:
        path = np.array(vertices)
        keys = path[:-1] * 2 * (self._n + self._m) + path[1:]
        return np.asarray(self._order[np.searchsorted(self._keys, keys)])

    def _length(self, edges: Sequence[int]) -> float:
        return float(self._weights[list(edges)].sum())

    def _untangled(self, one: Route, other: Route) -> tuple[Route, Route]:
        """The same two, with the shorter way between each two common nodes given to the first."""
        place = {node: j for j, node in enumerate(other.nodes)}
        meetings = [(i, place[node]) for i, node in enumerate(one.nodes) if node in place]
        short = long = Route(one.nodes[:1], ())
        for (i, j), (next_i, next_j) in pairwise(meetings):
            x = Route(one.nodes[i + 1 : next_i + 1], one.edges[i:next_i])
            y = Route(other.nodes[j + 1 : next_j + 1], other.edges[j:next_j])
            if x != y and self._length(y.edges) < self._length(x.edges):
                x, y = y, x
            short = Route(short.nodes + x.nodes, short.edges + x.edges)
            long = Route(long.nodes + y.nodes, long.edges + y.edges)
        return short, long

    def _ducts_on(self, route: Route) -> set[int]:
        return {duct for edge in route.edges for duct in self._ducts_of.get(edge, ())}

    def _shared_ducts(self, one: Route, other: Route) -> set[int]:
        return self._ducts_on(one) & self._ducts_on(other)

    def _parted_by(self, duct: int, usable: Mask) -> NDArray[np.int32]:
        """The `parts` once a duct is dug up, kept because most services ask for the same."""
        if (key := (np.packbits(usable).tobytes(), duct)) not in self._parts_without:
            self._parts_without[key] = self.parts(_without(usable, self._ducts[duct]))
        return self._parts_without[key]

    def _avoiding_ducts(
        self, a: int, b: int, usable: Mask, best: tuple[Route, Route]
    ) -> tuple[Route, Route]:
        """Try working paths, each with its best partner, banning their edges one after another."""

        def score(one: Route, other: Route) -> tuple[int, int, int, float]:
            return (
                len({*one.edges} & {*other.edges}),
                len({*one.nodes} & {*other.nodes}),
                len(self._shared_ducts(one, other) - unavoidable),
                self._length(one.edges + other.edges),
            )

        parts = {d: self._parted_by(d, usable) for d in self._shared_ducts(*best)}
        unavoidable = {duct for duct, part in parts.items() if part[a] != part[b]}
        best_score, order = score(*best), count()
        if best_score[2] == 0:
            return best
        queue: list[tuple[object, int, frozenset[int]]] = [((), next(order), frozenset())]
        seen = set()
        for _ in range(_DUCT_SEARCH_LIMIT):
            if not queue:
                break
            banned = heapq.heappop(queue)[2]
            working = self.shortest(a, b, _without(usable, banned))
            if not working or (
                best_score[2] == 0 and 2 * self._length(working.edges) >= best_score[3]
            ):
                continue
            partner = self._partner(working, usable, unavoidable)
            if (found := score(working, partner)) < best_score:
                best, best_score = (working, partner), found
            clashes = self._shared_ducts(working, partner) - unavoidable
            for edge in working.edges:
                if (more := banned | {edge}) not in seen:
                    seen.add(more)
                    innocent = not clashes & self._ducts_of.get(edge, set())
                    heapq.heappush(queue, ((innocent, found[2:]), next(order), more))
        one, other = sorted(best, key=lambda route: self._length(route.edges))
        return one, other

    def _partner(self, working: Route, usable: Mask, unavoidable: set[int]) -> Route:
        costs = self._costs(usable)
        for duct in self._ducts_on(working) - unavoidable:
            costs[self._n + np.array(self._ducts[duct])] += self._price
        costs[[*working.nodes, *(self._n + edge for edge in working.edges)]] += 64 * self._price
        return self._route(self._search(working.nodes[0], working.nodes[-1], costs)[0])
