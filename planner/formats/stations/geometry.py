"""Holding a line's km posts against its coordinates, as the table is read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from planner.formats.stations.rows import ListedSite
from planner.formats.table import InputTable, flag
from planner.inputs.errors import InputError
from planner.inputs.notes import note
from planner.network.design.sites import Site, hop_km
from planner.network.geography import is_located, is_too_long, is_too_short, straight_km

HOW_TO_MEND = "give the real distance from the site before in a column distance_km"


def walk_km(sites: Sequence[Site]) -> float:
    """The length of the straight lines from each located site to the next."""
    return sum(straight_km(*pair) or 0 for pair in pairwise(filter(is_located, sites)))


def checked(table: InputTable, sites: Sequence[ListedSite], were_sorted: bool) -> list[ListedSite]:
    """The sites, with a hop that is too short lengthened to the straight line, and a note of it.

    Where the shortfall shows that the sites are not in their true order, the line is refused.
    """
    result = list(sites)
    for first, last, track_km, crow_km in _located_hops(sites):
        start, end = sites[first], sites[last]
        is_given = any(site.distance_km for site in sites[first + 1 : last + 1])
        apart = (
            f"{start.name} and {end.name} are {track_km:.2f} km apart by "
            f"{'distance_km' if is_given else 'their km posts'}, "
            f"but {crow_km:.2f} km in a straight line"
        )
        if is_given and is_too_short(track_km, crow_km):
            note(table.problem(end.row, f"{apart}; the distance was taken as given"))
        elif is_too_short(track_km, crow_km):
            if crow_km > 2 * track_km + 1 and (were_sorted or _doubles_back(sites, first, last)):
                cause = "the km posts start again, or a coordinate is wrong. Put the rows in the"
                cause += f" order of the line, and where the posts jump, {HOW_TO_MEND}"
                raise InputError(table.problem(end.row, f"{apart}: {cause}. {_unlocate(table)}"))
            cause = f"the design takes the straight line, and the track is longer; {HOW_TO_MEND}"
            note(table.problem(end.row, f"{apart}: {cause}. {_unlocate(table)}"))
            for at in range(first + 1, last + 1):
                share = hop_km(sites[at - 1], sites[at]) / track_km if track_km else at == last
                length_km = round(share * crow_km, 3) or None
                result[at] = replace(sites[at], distance_km=length_km, is_estimate=True)
        elif not is_given and is_too_long(track_km, crow_km):
            note(table.problem(end.row, f"{apart}; if the posts jump here, {HOW_TO_MEND}"))
    for before, site in unmeasured_breaks(result):
        cause = f"the km post of {before.name} marks a break, so {site.name} is farther from it"
        note(table.problem(site.row, f"{cause} than the posts say; {HOW_TO_MEND}"))
    return result


def unmeasured_breaks(sites: Sequence[ListedSite]) -> list[tuple[ListedSite, ListedSite]]:
    """The hops that start at a post which marks a break, and have no distance of their own."""
    return [(a, b) for a, b in pairwise(sites) if a.in_overlength and not b.distance_km]


def _unlocate(table: InputTable) -> str:
    headers = (table.headers[key] for key in ("lat", "lon", "lat_lon") if key in table.headers)
    ignoring = " ".join(flag("ignore", header) for header in headers)
    return f"If it is a coordinate that is wrong, mend it, or give {ignoring}"


def _located_hops(sites: Sequence[Site]) -> Iterator[tuple[int, int, float, float]]:
    """From each site with coordinates to the next: their places, the track and the straight km."""
    for first, last in pairwise(at for at, site in enumerate(sites) if is_located(site)):
        track_km = sum(hop_km(*pair) for pair in pairwise(sites[first : last + 1]))
        yield first, last, track_km, straight_km(sites[first], sites[last]) or 0


def _doubles_back(sites: Sequence[Site], first: int, last: int) -> bool:
    """Whether the line turns round at either end of a hop, as two lines sorted into one do."""
    start, end = sites[first], sites[last]
    before = next(filter(is_located, reversed(sites[:first])), None)
    after = next(filter(is_located, sites[last + 1 :]), None)
    detours = (before and (before, start, end), after and (start, end, after))
    return any(walk_km(three) > 2 * walk_km(three[::2]) for three in detours if three)
