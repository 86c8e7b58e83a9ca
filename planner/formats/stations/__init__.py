"""A table of sites and km posts, typed or as a railway publishes it, made ready for design."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from drivers.validation import KeyPath
from planner.catalog import builtin
from planner.formats.sheets import Sheet
from planner.formats.stations.km_posts import in_notation
from planner.formats.stations.order import OrderedLine, ordered
from planner.formats.stations.rows import COLUMNS, ListedSite, read_site, rows_by_line
from planner.formats.table import ColumnChoices, InputTable, Row, find_table, flag
from planner.inputs.errors import InputError, Problem, unknown
from planner.inputs.fields import clean_name
from planner.inputs.notes import collected, note
from planner.inputs.wording import listed
from planner.network.build import build
from planner.network.design.layout import lay
from planner.network.design.reshape import hub_of, reshaped, shape_of, with_fibers
from planner.network.design.shapes import Shape
from planner.network.design.sites import run_one_way
from planner.network.geography import straight_km
from planner.network.model import Network

__all__ = ["COLUMNS", "StationOptions", "read"]

_MOST_PROBLEMS = 20
_MANY_LINES = 10
_ONE_JUNCTION_KM = 10  # lines that name one station place it no farther apart than this


@dataclass(frozen=True)
class StationOptions:
    """What `railspan design` was told of the lines to lay.

    `ring` left open closes the lines of a table that has traffic, masts or crossings. `lines` are
    those to take from a larger list, and `posts` is one of `km_posts.NOTATIONS`.
    """

    cable: str = "g652d"
    ring: bool | None = None
    second_duct: bool = False
    skip: bool = False
    lines: tuple[str, ...] = ()
    posts: str | None = None
    hub: str | None = None
    fibers: int | None = None

    def shape(self, wants_ring: bool = False) -> Shape:
        if self.ring is False and (self.skip or self.second_duct):
            raise InputError("--skip and --second-duct make a ring, so they exclude --no-ring")
        if self.ring or self.second_duct:
            return Shape("all", self.skip, self.second_duct)
        return (
            Shape("open", self.skip) if self.skip or (wants_ring and self.ring is None) else Shape()
        )

    def applied_to(self, network: Network, name: str) -> Network:
        """For a file that is no site table. One that was designed from a table can be reshaped."""
        shape = self.shape()
        if self.cable != StationOptions.cable:
            note(Problem("--cable is for a site table, so the cables of this file are kept", name))
        try:
            if self.lines or self.posts or self.hub not in (None, hub_of(network)):
                raise InputError("--line, --posts and --hub are for a site table, and this is none")
            if shape.closes != "none" or self.ring is False:
                before = shape_of(network) or Shape()
                skip = self.skip or (before.skip and not self.ring)
                apart = self.second_duct or before.second_duct
                wanted = Shape("all" if apart else shape.closes, skip, apart)
                network = reshaped(network, shape if self.ring is False else wanted)
            return with_fibers(network, self.fibers) if self.fibers else network
        except InputError as error:
            raise InputError(*(Problem(p.cause, name) for p in error.problems)) from None


def read(
    sheets: Sequence[Sheet], name: str, options: StationOptions, choices: ColumnChoices
) -> Network:
    """The runs, links and services that the table's sites need, each link with `system: auto`."""
    builtin().cables.find(options.cable)
    table = find_table(sheets, name, COLUMNS, choices, keep_bad_rows=True)
    with collected() as notes:  # before a refusal, those of a thousand lines would bury it
        found = _lines(in_notation(table, options.posts), options)
    for remark in notes:
        note(remark)
    sites = [site for each in found for site in each.sites]
    shape = options.shape(any(site.has_traffic or site.kind != "station" for site in sites))
    lines, hub = [each.line for each in found], _hub(table, found, options.hub)
    data: dict[str, Any] = {"name": _name(table, options, found)} | lay(
        lines, hub, shape, options.cable, options.fibers
    )
    if doubts := " ".join(_doubts(found)):
        data["description"] = doubts
    rows = {site.name: site.row for site in sites}

    def locate(path: KeyPath, cause: str) -> Problem:
        item = data[str(path[0])][path[1]] if path[1:] and isinstance(path[1], int) else {}
        return table.problem(rows.get(item.get("b", item.get("id", ""))), cause)

    return build(data, locate)


def _doubts(found: Sequence[OrderedLine]) -> Iterator[str]:
    """What only the table shows, and must be said wherever the network is shown."""
    if shuffled := [each.line.name for each in found if each.was_sorted]:
        yield f"The stations of {listed(shuffled)} were sorted by km post."
    if broken := [name for each in found for name in each.breaks]:
        yield f"The km posts break at {listed(broken)}, so the next hop is longer than they say."


def _hub(table: InputTable, found: Sequence[OrderedLine], wanted: str | None) -> str:
    """The station that was named, or else the table's first."""
    stations = {s.name: s for each in found for s in each.line.sites if s.kind == "station"}
    hosts = {guest.name: name for name, host in stations.items() for guest in host.guests}
    if wanted is None:
        listed_first = sorted(found[0].sites, key=lambda site: found[0].was_sorted or site.row)
        wanted = next(site.name for site in listed_first if site.kind == "station")
    if (hub := hosts.get(clean_name(wanted), clean_name(wanted))) not in stations:
        raise InputError(table.problem(None, f"--hub: {unknown('station', wanted, stations)}"))
    served = (hub, *(guest.name for guest in stations[hub].guests))
    for site in (s for each in found for s in each.sites if s.name in served and s.has_traffic):
        note(table.problem(site.row, f"{site.name} is at the hub, so its traffic needs no link"))
    return hub


def _name(table: InputTable, options: StationOptions, found: Sequence[OrderedLine]) -> str:
    stem = PurePath(table.name).stem
    return (
        f"{stem}, line {listed([each.line.name for each in found], 3)}" if options.lines else stem
    )


def _lines(table: InputTable, options: StationOptions) -> list[OrderedLine]:
    """The lines that were asked for, whatever is wrong in the others."""
    by_line = rows_by_line(table, options.lines)
    found: list[OrderedLine] = []
    problems: list[Problem] = []
    for name, rows in by_line.items():
        try:
            found.append(_line(table, name, rows, options.posts))
        except InputError as error:
            problems += error.problems
    if "line" not in table.units and table.ignored and (problems or found[0].was_sorted):
        problems = [*_unread_lines(table, options.posts), *problems]
    if problems := problems or list(_false_junctions(table, found)):
        if more := problems[_MOST_PROBLEMS:]:
            problems[_MOST_PROBLEMS:] = [table.problem(None, f"and {len(more):,} more problems")]
        if len(by_line) > _MANY_LINES and not options.lines:
            example = flag("line", max(by_line, key=lambda name: len(by_line[name])))
            cause = f"holds {len(by_line):,} lines; to design one alone, name it, as in {example}"
            problems.append(table.problem(None, cause))
        raise InputError(*problems)
    if not found:
        raise InputError(Problem("lists no stations", table.name))
    return found


def _line(table: InputTable, name: str, rows: Sequence[Row], posts: str | None) -> OrderedLine:
    sites, problems = [], []
    for row in rows:
        try:
            if cause := table.bad_rows.get(row.number):
                raise InputError(cause)
            sites.append(read_site(table, row, posts))
        except InputError as error:
            problems.append(table.problem(row.number, str(error)))
    try:
        found = ordered(table, name, sites)
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    stations = [site for site in found.line.sites if site.kind == "station"]
    if not problems and not (stations and found.line.sites[1:]):
        cause = f"the line {name} has {'one' if stations else 'no'} station"
        problems.append(table.problem(rows[0].number, cause))
    if problems:
        raise InputError(*problems)
    return found


def _unread_lines(table: InputTable, posts: str | None) -> Iterator[Problem]:
    """Posts that are out of order may be those of several lines, named in a column not read."""
    try:
        posts_km = [read_site(table, row, posts).km for row in table.rows]
    except InputError:
        return
    if not run_one_way(posts_km):
        columns = " or ".join(f"'{header}'" for header in table.ignored)
        choose = flag("column", f"line={table.ignored[0]}")
        cause = f"the km posts are out of order; if {columns} names the lines, give {choose}"
        yield table.problem(None, f"{cause}, and if not, {flag('ignore', table.ignored[0])}")


def _false_junctions(table: InputTable, found: Sequence[OrderedLine]) -> Iterator[Problem]:
    """Lines are joined where they name the same site, so two places must not share a name."""
    seen: dict[str, ListedSite] = {}
    loaded: dict[str, ListedSite] = {}
    for site in (site for each in found for site in each.sites):
        first = seen.setdefault(site.name, site)
        apart_km = straight_km(first, site) or 0
        if first is not site and {first.kind, site.kind} != {"station"}:
            cause = "lines meet only at stations, so give each a name of its own"
            yield table.problem(site.row, f"{site.name} is also in row {first.row}; {cause}")
        elif apart_km > _ONE_JUNCTION_KM:
            cause = f"{site.name} is also in row {first.row}, {apart_km:.0f} km away"
            yield table.problem(site.row, f"{cause}; if they are two stations, rename one")
        elif site.has_traffic and (other := loaded.setdefault(site.name, site)) is not site:
            cause = f"{site.name} has traffic here and in row {other.row}"
            yield table.problem(site.row, f"{cause}; give all of it in one row")
