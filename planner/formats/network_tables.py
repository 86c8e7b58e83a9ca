"""A network as a link table, or as a workbook with a sheet for each part."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import PurePath
from typing import Any, get_args

from pydantic import BaseModel

from planner.cables import Cable
from planner.errors import InputError, Problem
from planner.fields import clean_name
from planner.formats import stations
from planner.formats.sheets import Sheet, grid, read_sheets, write_csv, write_xlsx
from planner.formats.table import Columns, Row, Table, find_headers, find_table
from planner.formats.yaml_file import dump_value, parse_value
from planner.links.systems import System
from planner.network.build import build, with_links
from planner.network.model import MAX_ITEMS, Link, Network, Node, Service, Settings
from planner.network.resolve import Resolver
from planner.validation import Fault, Path

_ALIASES = {"from": "a", "to": "b", "fiber": "cable", "interface": "system"} | dict.fromkeys(
    ("notes", "comment", "comments", "remark", "remarks"), "note"
)
_MODELS: dict[str, tuple[type[BaseModel], ...]] = {
    "design": (Settings,),
    "cables": get_args(Cable),
    "systems": get_args(System),
    "nodes": (Node,),
    "links": (Link,),
    "services": (Service,),
}
_REQUIRED = {"links": ("a", "b"), "cables": ("name",), "systems": ("name",)}
_PAIRS = Columns(("key", "value"), ("key", "value"))
_LINES = Columns(("line", "station", "km"), ("line", "station", "km"))
_PARTS = ("network", "design", "cables", "systems", "lines", "nodes", "links", "services")


def _columns(part: str) -> Columns:
    required = _REQUIRED.get(part, ("id",))
    keys = dict.fromkeys([*required, *(key for m in _MODELS[part] for key in m.model_fields)])
    return Columns(list(keys), required, _ALIASES | ({"link": "id"} if part == "links" else {}))


@cache
def _kinds(part: str) -> dict[str, str]:
    """Whether each key holds a "number", a "structure" or "text", by its model's schema."""
    kinds = {}
    for model in _MODELS.get(part, ()):
        for key, schema in model.model_json_schema()["properties"].items():
            types = {option.get("type", "object") for option in schema.get("anyOf", [schema])}
            if types & {"object", "array"}:
                kinds[key] = "structure"
            elif types & {"number", "integer"}:
                kinds.setdefault(key, "number")
    return kinds


class _Reader:
    """Gathers the data of a network from tables, with the row that each item came from."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.data: dict[str, Any] = {"name": PurePath(name).stem}
        self.rows: dict[Path, tuple[Table, int]] = {}
        self.faults: list[Fault] = []

    def locate(self, path: Path, cause: str) -> Problem:
        around = (self.rows.get(path[:depth]) for depth in (3, 2, 1))
        table, number = next(filter(None, around), (None, 0))
        return table.problem(number, cause) if table else Problem(cause, self.name)

    def claim(self, path: Path, table: Table, row: Row) -> None:
        if path in self.rows:
            self.faults.append(Fault(path, f"'{path[-1]}' is repeated"))
        self.rows[path] = table, row.number

    def value(self, table: Table, row: Row, key: str, kind: str | None, path: Path) -> Any:
        text = row.text(key) or ""
        try:
            if key == "regenerators_km" and not text.startswith("["):
                cells = [row.cells[key]] if isinstance(row.cells[key], float) else _listed(text)
                return [table.number(Row(row.number, {key: cell}), key) for cell in cells]
            if kind == "structure":
                return (
                    _listed(text) if key == "choose_from" and text[0] != "[" else parse_value(text)
                )
            return table.number(row, key) if kind == "number" else text
        except InputError as error:
            self.faults.append(Fault(path, f"{path[-1]}: {error}"))
            return None

    def records(self, part: str, table: Table) -> None:
        if len(table.rows) > MAX_ITEMS:
            raise InputError(Problem(f"has more than the limit of {MAX_ITEMS:,} {part}", self.name))
        kinds, named = _kinds(part), part in ("cables", "systems")
        items: dict[str | int, Any] = {}
        for index, row in enumerate(table.rows):
            name = (row.text("name") or "") if named else index
            self.claim((part, name), table, row)
            items[name] = {
                key: self.value(table, row, key, kinds.get(key), (part, name, key))
                for key in row.cells
                if key != "name"
            }
        self.data[part] = items if named else list(items.values())

    def pairs(self, part: str, table: Table) -> None:
        at: Path = () if part == "network" else (part,)
        target, kinds = self.data.setdefault(part, {}) if at else self.data, _kinds(part)
        for row in table.rows:
            key = (row.text("key") or "").casefold()
            self.claim((*at, key), table, row)
            # Text goes to the model as it is, which reads it in the unit of its key.
            kind = "structure" if kinds.get(key) == "structure" else None
            blank = "value" not in row.cells
            target[key] = None if blank else self.value(table, row, "value", kind, (*at, key))

    def lines(self, part: str, table: Table) -> None:
        lines = self.data[part] = {}
        for row in table.rows:
            line, station = (clean_name(row.text(key) or "") for key in ("line", "station"))
            self.claim(path := (part, line, station), table, row)
            lines.setdefault(line, {})[station] = self.value(table, row, "km", "number", path)


def _listed(text: str) -> list[str]:
    return [item for item in text.replace(", ", ";").replace("; ", ";").split(";") if item.strip()]


def read(data: bytes, name: str, encoding: str | None, options: stations.StationOptions) -> Network:
    """A workbook of parts, a link table, or a station table: whichever the file holds."""
    sheets = read_sheets(data, name, encoding, MAX_ITEMS + 1000)  # room for titles and blanks
    titled = {sheet.title.strip().casefold(): sheet for sheet in sheets}
    reader = _Reader(name)
    if "links" not in titled:
        as_links, as_stations = (
            [header[:2] for header in find_headers(sheets, columns)[:1]]
            for columns in (_columns("links"), stations.COLUMNS)
        )
        if as_stations > as_links:
            return stations.read(find_table(sheets, name, stations.COLUMNS), options)
        reader.records("links", find_table(sheets, name, _columns("links")))
    else:
        _read_parts(reader, titled)
    return build(reader.data, reader.locate, reader.faults)


def _read_parts(reader: _Reader, titled: dict[str, Sheet]) -> None:
    problems: list[Problem] = []
    for part in (p for p in _PARTS if p in titled and any(map(any, titled[p].rows()))):
        gather: Callable[[str, Table], None] = reader.records
        if part in ("network", "design"):
            gather, columns = reader.pairs, _PAIRS
        elif part == "lines":
            gather, columns = reader.lines, _LINES
        else:
            columns = _columns(part)
        try:
            if (table := find_table([titled[part]], reader.name, columns)).rows:
                gather(part, table)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)


def _cells(records: Sequence[dict[str, Any]], first: Sequence[str]) -> list[list[object]]:
    return [
        [dump_value(cell) if isinstance(cell, dict | list) else cell for cell in row]
        for row in grid(records, first)
    ]


def link_rows(network: Network) -> list[dict[str, Any]]:
    """The links as rows to edit, with lists and tables written out as text."""
    header, *rows = _cells(network.data()["links"], ())
    return [{str(key): cell for key, cell in zip(header, row, strict=True)} for row in rows]


def with_link_rows(network: Network, rows: Sequence[dict[str, Any]]) -> Network:
    """`network` with edited `link_rows`."""
    kinds = _kinds("links")

    def value(key: str, cell: Any) -> Any:
        if kinds.get(key) != "structure":
            return cell
        bare_list = key == "regenerators_km" and not cell.startswith("[")
        return _listed(cell) if bare_list else parse_value(cell)

    links = [
        {k: value(k, cell) for k, cell in row.items() if cell not in (None, "")} for row in rows
    ]
    return with_links(network, links)


def write_workbook(network: Network) -> bytes:
    """Every part on its own sheet, the links first."""
    data = network.data()
    about = {key: value for key, value in data.items() if key not in _PARTS}
    sheets = {"links": _cells(data["links"], ("id", "a", "b"))}
    sheets["nodes"] = _cells(data.get("nodes", []), ("id",))
    sheets["services"] = _cells(data.get("services", []), ("id", "a", "b", "type"))
    posts = [
        {"line": line, "station": station, "km": km}
        for line, on_line in data.get("lines", {}).items()
        for station, km in on_line.items()
    ]
    sheets["lines"] = _cells(posts, _LINES.keys)
    for part in ("cables", "systems"):
        entries = [{"name": name, **entry} for name, entry in data.get(part, {}).items()]
        sheets[part] = _cells(entries, ("name",))
    for part, pairs in (("design", data.get("design", {})), ("network", about)):
        sheets[part] = _cells([{"key": k, "value": v} for k, v in pairs.items()], _PAIRS.keys)
    return write_xlsx(sheets)


def write_link_table(network: Network) -> bytes:
    """The links, each with its length and the network's defaults, so that it budgets the same."""
    data, resolver = network.data(), Resolver(network)
    links = [
        written | {"length_km": resolver.route_km(link)} | (data.get("design", {}) | written)
        for link, written in zip(network.links, data["links"], strict=True)
    ]
    return write_csv(_cells(links, ("id", "a", "b", "length_km")))
