"""From the rows of one line to its sites, each once and in their order along the track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple, get_args

from planner.formats.stations import geometry
from planner.formats.stations.rows import ListedSite
from planner.formats.table import InputTable, flag
from planner.inputs.errors import InputError, Problem
from planner.inputs.notes import note
from planner.network.design.sites import SiteLine, between_breaks, hop_km, run_one_way
from planner.network.geography import is_located, straight_km
from planner.network.model import SiteKind

_ONE_STATION_KM = 1  # the tracks, yards and platforms of one station lie within this
_SHUFFLED = 1.1  # times the walk by km post, from which the rows are in no order
_MEAN_RUN = 2.5  # rows; shuffled km posts rise for 2 rows on average before they fall


class OrderedLine(NamedTuple):
    """`sites` are all that it has, guests too. `was_sorted`: its rows were shuffled.

    `breaks` are the sites after which the km posts are known to fall short of the track.
    """

    line: SiteLine
    sites: Sequence[ListedSite]
    was_sorted: bool
    breaks: Sequence[str]


def ordered(table: InputTable, line: str, rows: Sequence[ListedSite]) -> OrderedLine:
    """The line that `rows` list. Posts that start again are refused, and never sorted."""
    sites, was_sorted = _once_each(table, rows), False
    by_post = sorted(sites, key=lambda site: site.km)
    if any(site.distance_km for site in sites):
        is_shuffled = all(map(is_located, sites)) and not run_one_way([s.km for s in sites])
        was_sorted = is_shuffled and _SHUFFLED * geometry.walk_km(by_post) < geometry.walk_km(sites)
        sites = _as_listed(table, by_post if was_sorted else sites)
    else:
        was_sorted = not run_one_way([site.km for site in sites])
        if was_sorted and (restart := _restart(sites, by_post)):
            raise InputError(_starts_again(table, *restart))
        sites = by_post
    closes = len(sites) > 2 and sites[-1].name == sites[0].name
    each = [_merged(table, sites[0], sites[-1]), *sites[1:-1]] if closes else sites
    hosts, problems = _housed(table, [*each, sites[-1]] if closes else each)
    if problems := [*problems, *_repeats(table, line, each)]:
        raise InputError(*problems)
    hosts = geometry.checked(table, hosts, was_sorted)
    breaks = [site.name for site, _ in geometry.unmeasured_breaks(hosts)]
    closing_km = hop_km(hosts[-2], hosts.pop()) if closes and hosts[1:] else None
    return OrderedLine(SiteLine(line, tuple(hosts), closing_km), each, was_sorted, breaks)


def _once_each(table: InputTable, rows: Sequence[ListedSite]) -> list[ListedSite]:
    """A station that is listed once for each track is one site, where its first row has it."""
    sites: list[ListedSite] = []
    places: dict[str, int] = {}
    for site in rows:
        at = places.get(site.name)
        if at is None or not _is_another_track(sites[at], site, sites[at + 1 :], at == 0):
            places[site.name] = len(sites)
            sites.append(site)
            continue
        first = sites[at] = _merged(table, sites[at], site)
        cause = f"{site.name} is also in row {first.row}, and is taken once, at km {first.km:g}"
        note(table.problem(site.row, cause))
    return sites


def _is_another_track(
    first: ListedSite, again: ListedSite, between: Sequence[ListedSite], starts_line: bool
) -> bool:
    """Not so where the line has come round to its first station, however short it is."""
    if between and starts_line:
        posts_km = [site.km for site in (first, *between, again)]
        if again.distance_km or run_one_way(posts_km):
            return False
    return abs(first.km - again.km) <= _ONE_STATION_KM


def _merged(table: InputTable, first: ListedSite, again: ListedSite) -> ListedSite:
    """What two rows say of one site."""
    if first.kind != again.kind:
        cause = f"{first.name} is a {again.kind} here, and a {first.kind} in row {first.row}"
        raise InputError(table.problem(again.row, cause))
    if first.has_traffic and again.has_traffic:
        cause = f"{first.name} has traffic here and in row {first.row}; give all of it in one row"
        raise InputError(table.problem(again.row, cause))
    loaded, located = (
        again if again.has_traffic else first,
        first if is_located(first) else again,
    )
    return replace(
        first, e1=loaded.e1, ethernet_mbps=loaded.ethernet_mbps, lat=located.lat, lon=located.lon
    )


def _as_listed(table: InputTable, sites: Sequence[ListedSite]) -> list[ListedSite]:
    """With distances from the row before, the rows must be in the order of the line."""
    if len(sites) > 2 and all(
        abs((site.distance_km or 0) - abs(site.km - sites[0].km)) < 0.05 for site in sites[1:]
    ):
        cause = "distance_km is from the row before, but this column counts from the first row"
        cause += f"; pass it over with {flag('ignore', 'HEADER')}"
        raise InputError(table.problem(sites[2].row, cause))
    if sites[0].distance_km:
        cause = "distance_km is from the row before, and the first row of a line has none"
        raise InputError(table.problem(sites[0].row, cause))
    for part in between_breaks(sites):
        if (turn := _run_length([site.km for site in part])) < len(part):
            raise InputError(_starts_again(table, part[turn - 1], part[turn]))
    return list(sites)


def _run_length(posts_km: Sequence[float]) -> int:
    """How many of the first posts run one way."""
    steps = [(at, b > a) for at, (a, b) in enumerate(pairwise(posts_km), 1) if a != b]
    return next((at for at, rises in steps if rises != steps[0][1]), len(posts_km))


def _restart(
    sites: Sequence[ListedSite], by_post: Sequence[ListedSite]
) -> Sequence[ListedSite] | None:
    """The two rows between which the posts start again; None where the rows are only shuffled.

    With coordinates, the true order is the shorter walk. Without, it is told from the pattern.
    """
    posts_km = [site.km for site in sites]
    turn = _run_length(posts_km)
    if all(map(is_located, sites)):
        is_restart = geometry.walk_km(sites) < geometry.walk_km(by_post) - 0.001
    else:
        # A table may list its stations first, and then its masts.
        kinds = [[site.km for site in kind] for _, kind in groupby(sites, lambda site: site.kind)]
        is_by_kind = len(kinds) == len({s.kind for s in sites}) and all(map(run_one_way, kinds))
        counts_back = min(turn, len(sites) - turn) > 2 and run_one_way(posts_km[turn:])
        is_restart = not is_by_kind and (counts_back or _is_in_long_runs(posts_km))
    return sites[turn - 1 : turn + 1] if is_restart else None


def _is_in_long_runs(posts_km: Sequence[float]) -> bool:
    """Whether the posts rise, or else fall, in runs that are longer than shuffling leaves."""
    for sign in (1, -1):
        starts = [at for at, (a, b) in enumerate(pairwise(posts_km), 1) if sign * (b - a) < 0]
        lengths = [end - start for start, end in pairwise((0, *starts, len(posts_km)))]
        if min(lengths) > 1 and len(posts_km) >= _MEAN_RUN * len(lengths):
            return True
    return False


def _starts_again(table: InputTable, before: ListedSite, site: ListedSite) -> Problem:
    return table.problem(
        site.row,
        f"the km posts start again at {site.name}: km {site.km:g} follows km {before.km:g}. "
        f"If they do so on the ground, {geometry.HOW_TO_MEND}; if not, sort the rows by km post",
    )


def _housed(
    table: InputTable, sites: Sequence[ListedSite]
) -> tuple[list[ListedSite], list[Problem]]:
    """Sites at one km post become one: a station if there is one, with the others as its guests."""
    places: list[list[ListedSite]] = []
    for site in sites:
        if not places or hop_km(places[-1][-1], site):
            places.append([])
        places[-1].append(site)
    hosts, problems = [], []
    for place in places:
        host = min(place, key=lambda site: (get_args(SiteKind).index(site.kind), len(site.name)))
        guests = tuple(site for site in place if site is not host)
        for guest in guests:
            both = f"{guest.name} and {host.name} are both at km {host.km:g}"
            apart_km = straight_km(guest, host)
            # Of two stations, one's post may be mistyped: only coordinates can say that it is not.
            if guest.kind == "station" if apart_km is None else apart_km > _ONE_STATION_KM:
                mend = f"mend a km post, or leave one out with {flag('ignore', f'row {guest.row}')}"
                problems.append(table.problem(guest.row, f"{both}; {mend}"))
            else:
                note(table.problem(guest.row, f"{both}, so {host.name} serves both"))
        hosts.append(replace(host, guests=guests, distance_km=place[0].distance_km))
    return hosts, problems


def _repeats(table: InputTable, line: str, sites: Sequence[ListedSite]) -> Iterator[Problem]:
    seen: dict[str, ListedSite] = {}
    for site in sites:
        if (first := seen.setdefault(site.name, site)) is not site:
            yield table.problem(
                site.row,
                f"{site.name} is on the line {line} twice, at km {first.km:g} and {site.km:g}; "
                f"leave out the wrong one with {flag('ignore', f'row {first.row}')} or "
                f"{flag('ignore', f'row {site.row}')}",
            )
