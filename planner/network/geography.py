"""Lengths held against the sites' coordinates: no track is shorter than the straight line."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import asin, cos, radians, sin, sqrt
from typing import Protocol

from planner.links.remark import Remark
from planner.network.runs.course import Course

_EARTH_RADIUS_KM = 6371.0088
# Posts are rounded to 100 m, and a sphere's distances are off by up to 0.5 %.
_ROUNDING_KM, _SPHERE_ERROR = 0.1, 0.005


class Located(Protocol):
    """Whatever may have coordinates, in degrees."""

    @property
    def lat(self) -> float | None: ...
    @property
    def lon(self) -> float | None: ...


def is_located(site: Located) -> bool:
    return site.lat is not None and site.lon is not None


def straight_km(one: Located, other: Located) -> float | None:
    """The great-circle distance, by the haversine formula; None without both coordinates."""
    if one.lat is None or one.lon is None or other.lat is None or other.lon is None:
        return None
    north, east = radians(other.lat - one.lat), radians(other.lon - one.lon)
    across = cos(radians(one.lat)) * cos(radians(other.lat)) * sin(east / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * asin(min(sqrt(sin(north / 2) ** 2 + across), 1))


def is_too_short(track_km: float, crow_km: float) -> bool:
    return track_km < crow_km * (1 - _SPHERE_ERROR) - _ROUNDING_KM


def is_too_long(track_km: float, crow_km: float) -> bool:
    """More than a spiral in the mountains (assumed)."""
    return track_km > 3 * crow_km + 5


def odd_hops(course: Course, sites: Mapping[str, Located], is_by_posts: bool) -> Iterator[Remark]:
    """Where a run is too short for the places that it joins, or its km posts are too far apart."""
    passed = course.sites(0, course.length_km)
    located = [(km, name) for km, name in passed if name in sites and is_located(sites[name])]
    for (start_km, a), (end_km, b) in pairwise(located):
        km, crow_km = end_km - start_km, straight_km(sites[a], sites[b]) or 0
        if is_too_short(km, crow_km) or (is_by_posts and is_too_long(km, crow_km)):
            yield Remark.on("odd_hop", a=a, b=b, km=km, crow_km=crow_km)
