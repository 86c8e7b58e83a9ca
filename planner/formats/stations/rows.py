"""The columns of a site table, and its rows as sites on the lines that were asked for."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import PurePath

from planner.formats.sheets import Cell
from planner.formats.stations.km_posts import read_post
from planner.formats.table import Columns, InputTable, Lookalike, Row, flag
from planner.formats.table.omissions import rows_were
from planner.formats.table.vocabulary import words
from planner.inputs.datafiles import catalog_file
from planner.inputs.errors import InputError, unknown
from planner.inputs.fields import clean_name
from planner.inputs.notes import note
from planner.network.design.sites import Site
from planner.network.model import SiteKind

_KINDS: dict[tuple[str, ...], SiteKind] = {
    words(word): kind
    for kind, others in catalog_file("headers")["site_kinds"].items()
    for word in (kind, *others)
}
_REST_OF_POST = frozenset(words("m пк пикет pk pikets hm"))
_JOIN_THEM = "Write each post in one cell, such as 21.9 or 21+900"
_LAT_LON = re.compile(r"\(?(-?\d{1,2}\.\d+) ?[,; ] ?(-?\d{1,3}\.\d+)\)?")


@dataclass(frozen=True)
class ListedSite(Site):
    """A site, and the number of the row that lists it."""

    row: int = 0
    in_overlength: bool = False

    @property
    def has_traffic(self) -> bool:
        return bool(self.e1 or self.ethernet_mbps)


def _like_line_names(cells: Sequence[Cell], rows: Sequence[Row]) -> bool:
    """Whether the cells part the rows into runs of two or more, each with a name of its own."""
    names: list[Cell] = []
    for cell in cells:
        names.append(names[-1] if names and cell == "" else cell)
    runs = [(name, len(list(run))) for name, run in groupby(names)]
    is_named_once = len(dict(runs)) == len(runs)
    return len(runs) > 1 and is_named_once and all(name != "" and n > 1 for name, n in runs)


def _like_kinds(cells: Sequence[Cell], rows: Sequence[Row]) -> bool:
    kinds = [_KINDS.get(words(str(cell))) for cell in cells if cell != ""]
    return 2 * kinds.count(None) < len(kinds) and not {"mast", "crossing"}.isdisjoint(kinds)


def _like_the_rest_of_posts(cells: Sequence[Cell], rows: Sequence[Row]) -> bool:
    """Whether whole kilometers stand in one column, and meters or pickets in this one."""
    return any(cells) and all((row.text("km") or "0").isdigit() for row in rows)


COLUMNS = Columns(
    keys=(
        *("line", "station", "km", "chains", "yards", "distance_km"),
        *("lat", "lon", "lat_lon", "kind", "e1", "ethernet_mbps"),
    ),
    required=("station", "km"),
    kind="stations",
    lookalikes=[
        Lookalike("line", "line names", _like_line_names),
        Lookalike("kind", "kinds of site", _like_kinds),
        Lookalike("km", "rest of the km posts", _like_the_rest_of_posts, _JOIN_THEM, _REST_OF_POST),
    ],
)


def rows_by_line(table: InputTable, wanted: Sequence[str]) -> dict[str, list[Row]]:
    """The rows of the `wanted` lines, or of all. A list in blocks may name each line only once."""
    names = [clean_name(row.text("line") or "") for row in table.rows]
    blocks = [name for name, _ in groupby(filter(None, names))]
    is_in_blocks = len(set(blocks)) == len(blocks)
    lines: dict[str, list[Row]] = defaultdict(list)
    line = PurePath(table.name).stem
    for name, row in zip(names, table.rows, strict=True):
        line = name or (line if is_in_blocks or not wanted else "")
        lines[line].append(row)
    if not wanted:
        return lines
    if "line" not in table.units:
        cause = "--line needs a column that names the lines; choose it with --column line=HEADER"
        raise InputError(table.problem(None, cause))
    nameless = {row.number for row in lines.pop("", ())}
    picked = {line: lines[line] for line in (_line_called(name, lines, table) for name in wanted)}
    taken = {row.number for rows in picked.values() for row in rows}
    if doubtful := (nameless | set(table.bad_rows)) - taken:
        cause = "damaged or without a line, and taken to be on another line"
        note(table.problem(None, f"{rows_were(doubtful)} {cause}"))
    return picked


def _line_called(name: str, lines: dict[str, list[Row]], table: InputTable) -> str:
    """A spreadsheet drops the zeros of line 001000, and a keyboard may lack its accents."""

    def plain(text: str) -> list[str]:
        return [word.lstrip("0") for word in words(text.replace("–", "-"))]

    alike = [line for line in lines if plain(line) == plain(name)]
    if clean_name(name) in lines or len(alike) == 1:
        return clean_name(name) if clean_name(name) in lines else alike[0]
    raise InputError(table.problem(None, unknown("line", name, lines)))


def read_site(table: InputTable, row: Row, notation: str | None) -> ListedSite:
    """The site in one row, or `InputError` with the cause."""
    name, post = clean_name(row.text("station") or ""), read_post(table, row, notation)
    if post is None or not name:
        raise InputError(f"the {'km post' if name else 'station'} is blank")
    e1, ethernet_mbps, distance_km = (
        _amount(table, row, key) for key in ("e1", "ethernet_mbps", "distance_km")
    )
    if e1 != int(e1):
        raise InputError(f"e1 counts E1s, so it cannot be {e1:g}")
    return ListedSite(
        name,
        post.km,
        _kind(row),
        *_place(table, row),
        int(e1),
        ethernet_mbps,
        distance_km or None,
        row=row.number,
        in_overlength=post.in_overlength,
    )


def _amount(table: InputTable, row: Row, key: str) -> float:
    if not (row.text(key) or "").strip("-–—"):
        return 0
    if (amount := table.number(row, key) or 0) < 0:
        raise InputError(f"{key} cannot be negative")
    return amount


def _kind(row: Row) -> SiteKind:
    written = row.text("kind") or "station"
    if kind := _KINDS.get(words(written)):
        return kind
    raise InputError(
        f"a site's kind is station, mast or crossing, not '{written[:40]}'; "
        f"if all are stations, pass the column over with {flag('ignore', 'HEADER')}"
    )


def _place(table: InputTable, row: Row) -> tuple[float | None, float | None]:
    lat, lon = table.number(row, "lat"), table.number(row, "lon")
    if lat is None and lon is None and (both := row.text("lat_lon")):
        if not (found := _LAT_LON.fullmatch(both)):
            raise InputError(f"'{both[:40]}' is not a latitude and a longitude, as 56.52, 25.86")
        lat, lon = float(found[1]), float(found[2])
    elif "lat_lon" in row.cells:
        cause = f"the column '{table.headers['lat_lon']}' was not read beside lat and lon"
        note(table.problem(None, cause))
    if abs(lat or 0) > 90 or abs(lon or 0) > 180:
        raise InputError(f"lat {lat} and lon {lon} are not degrees")
    if not (lat or lon):  # lists write 0 for "not known"
        return None, None
    if lat is None or lon is None:
        note(table.problem(row.number, "has only one coordinate, so its km post is not checked"))
        return None, None
    return lat, lon
