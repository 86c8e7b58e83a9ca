"""Whether a fiber's traces from its two ends are of one fiber.

A gainer at one joint is made up for at the next, so the losses seen from each end add up to nearly
the same. Where two fibers' numbers are exchanged at one end, a bad splice is in only one of each
fiber's traces, and the mean halves it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import NamedTuple

from planner.lab.traces.cells import Cell
from planner.lab.traces.spots import Spot

_UNEVEN_DB = 0.3  # assumed; the sound fibers of a real cable scattered by half of that


class Exchange(NamedTuple):
    """Two fibers that may each have the other's trace, and the joint that would then fail."""

    one: int
    other: int
    spot: Spot


def exchanges(fibers: Mapping[int, Mapping[Spot, Cell]]) -> Iterator[Exchange]:
    """From each fiber's cells at one wavelength."""
    both_ways = {
        number: {spot: cell for spot, cell in cells.items() if cell.sides[1:]}
        for number, cells in fibers.items()
    }
    uneven_db = {
        number: sum(cell.sides[0].loss_db - cell.sides[1].loss_db for cell in cells.values())
        for number, cells in both_ways.items()
    }
    usual_db = median(uneven_db.values() or [0])
    # At each joint, the fibers that are over its limit from the first end alone, or the second.
    suspects: dict[Spot, Sequence[list[int]]] = defaultdict(lambda: ([], []))
    for number, cells in both_ways.items():
        if abs(excess_db := uneven_db[number] - usual_db) >= _UNEVEN_DB:
            end = int(excess_db < 0)
            for spot, cell in cells.items():
                seen_db, other_db = (cell.sides[side].loss_db for side in (end, 1 - end))
                if seen_db > (cell.loss.limit or 0) and seen_db - other_db >= _UNEVEN_DB:
                    suspects[spot][end].append(number)
    for spot, (from_a, from_b) in suspects.items():
        yield from (Exchange(*pair, spot) for pair in zip(from_a, from_b, strict=False))
