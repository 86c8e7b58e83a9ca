"""A network as a link table, or as a workbook with a sheet for each part."""

from collections.abc import Sequence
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
from planner.network.build import build, with_items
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
_PAIRS = Columns(("key", "value", "default"), ("key", "value"))
_LINES = Columns(("line", "station", "km"), ("line", "station", "km"))
_PARTS = ("network", "design", "cables", "systems", "lines", "nodes", "links", "services")
_USUAL_COLUMNS = {
    "links": (
        *("id", "a", "b", "line", "length_km", "cable", "system", "attenuator_db"),
        *("regenerators_km", "required_kbps", "pairs", "duct"),
    ),
    "services": ("id", "a", "b", "type", "count", "protected", "rate_mbps", "calls", "codec"),
    "nodes": ("id", "lat", "lon", "clock"),
}


def _columns(part: str) -> Columns:
    required = _REQUIRED.get(part, ("id",))
    keys = dict.fromkeys([*required, *(key for m in _MODELS[part] for key in m.model_fields)])
    if part != "links":
        return Columns(list(keys), required, _ALIASES)
    example = "from, to, length_km, cable, system; or with station, km"
    return Columns(list(keys), required, _ALIASES | {"link": "id"}, example=example)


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
            if "value" in row.cells:
                # Text goes to the model as it is, which reads it in the unit of its key.
                kind = "structure" if kinds.get(key) == "structure" else None
                target[key] = self.value(table, row, "value", kind, (*at, key))
        if not target:
            del self.data[part]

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
    parts = {sheet.title.strip().casefold(): sheet for sheet in sheets}
    parts = {part: parts[part] for part in _PARTS if part in parts}
    reader, others = _Reader(name), [s for s in sheets if s not in parts.values()]
    if "links" not in parts:
        as_links, as_stations = (
            [header[:2] for header in find_headers(sheets, columns)[:1]]
            for columns in (_columns("links"), stations.COLUMNS)
        )
        rest = [s for s in sheets if s is not parts.get("services")] or sheets
        if as_stations > as_links and not (as_links and as_links[0][0]):
            return stations.read(find_table(sheets, name, stations.COLUMNS), options)
        table = find_table(rest, name, _columns("links"))
        reader.records("links", table)
        # Beside a lone link table, a sheet called Design may be anything.
        parts = {p: s for p, s in parts.items() if s.title != table.sheet and _holds(s, p)}
        others = [sheet for sheet in others if sheet.title != table.sheet]
    options.refuse_ring(name)
    _read_parts(reader, parts, others)
    return build(reader.data, reader.locate, reader.faults)


def _header(part: str) -> Columns:
    return {"network": _PAIRS, "design": _PAIRS, "lines": _LINES}.get(part) or _columns(part)


def _holds(sheet: Sheet, part: str) -> bool:
    """Whether a sheet has that part's header."""
    return any(
        header.complete and header.known > 0.6 * sum(map(bool, header.cells))
        for header in find_headers([sheet], _header(part))
    )


def _read_parts(reader: _Reader, parts: dict[str, Sheet], others: Sequence[Sheet]) -> None:
    problems: list[Problem] = []
    for sheet in others:  # notes may stand beside the parts, but a renamed part must not be lost
        if like := [part for part in _PARTS[1:] if part not in parts and _holds(sheet, part)]:
            cause = f"this sheet is not read; if it is part of the network, name it {like[0]}"
            problems.append(Problem(cause, reader.name, f"sheet {sheet.title}"))
    gather = {"network": reader.pairs, "design": reader.pairs, "lines": reader.lines}
    for part, sheet in parts.items():
        try:
            if any(map(any, sheet.rows())):
                table = find_table([sheet], reader.name, _header(part))
                if table.rows:
                    gather.get(part, reader.records)(part, table)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)


def _cells(records: Sequence[dict[str, Any]], first: Sequence[str]) -> list[list[object]]:
    return [
        [dump_value(cell) if isinstance(cell, dict | list) else cell for cell in row]
        for row in grid(records, first)
    ]


def rows_of(network: Network, part: str) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns and rows of the links or services, to edit. Every cell is text, or None."""
    header, *rows = _cells(network.data().get(part, []), _USUAL_COLUMNS[part])
    keys = list(map(str, header))
    texts = ([None if cell is None else _as_typed(cell) for cell in row] for row in rows)
    return keys, [dict(zip(keys, row, strict=True)) for row in texts]


def _as_typed(cell: object) -> str:
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def with_rows(network: Network, part: str, rows: Sequence[dict[str, Any]]) -> Network:
    """`network` with edited `rows_of` one part."""
    kinds = _kinds(part)

    def value(key: str, cell: str) -> Any:
        if kinds.get(key) != "structure":
            return cell
        bare_list = key == "regenerators_km" and not cell.startswith("[")
        return _listed(cell) if bare_list else parse_value(cell)

    items = [{key: value(key, cell) for key, cell in row.items() if cell} for row in rows]
    return with_items(network, part, [item for item in items if item])


def write_workbook(network: Network) -> bytes:
    """Every part on its own sheet, with the usual columns and settings there to be filled in."""
    data = network.data()
    sheets = {part: _cells(data.get(part, []), usual) for part, usual in _USUAL_COLUMNS.items()}
    posts = [
        {"line": line, "station": station, "km": km}
        for line, on_line in data.get("lines", {}).items()
        for station, km in on_line.items()
    ]
    sheets["lines"] = _cells(posts, _LINES.keys)
    given = data.get("design", {})
    settings = [
        {
            "key": key,
            "value": given.get(key),
            "default": None if field.default == () else field.default,
        }
        for key, field in Settings.model_fields.items()
    ]
    sheets["design"] = _cells(settings, _PAIRS.keys)
    for part, tag in (("cables", "medium"), ("systems", "kind")):
        entries = [{"name": name, **entry} for name, entry in data.get(part, {}).items()]
        sheets[part] = _cells(entries, ("name", tag))
    about = [{"key": key, "value": value} for key, value in data.items() if key not in _PARTS]
    sheets["network"] = _cells(about, ())
    return write_xlsx(sheets)


def write_link_table(network: Network) -> bytes:
    """The links, each with its length and the network's defaults, so that it budgets the same."""
    data, resolver = network.data(), Resolver(network)
    links = [
        written | {"length_km": resolver.route_km(link)} | (data.get("design", {}) | written)
        for link, written in zip(network.links, data["links"], strict=True)
    ]
    return write_csv(_cells(links, ("id", "a", "b", "length_km")))
