"""Where the names of a table's ports come from."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from drivers.snmp import values
from drivers.snmp.from_mib.filled import Filled, FilledTable
from drivers.snmp.from_mib.words import Reason, Words, words_of
from drivers.snmp.mib import MibObject
from drivers.snmp.walk import text

_NAME = Words("name label aid descr* desc alias port interface location string str id index")
_OF_A_PORT = Words("port if interface intf")
_OF_A_MODULE = Words(
    "vendor* manufact* mfg part pn serial sn model type rev* version date wave* connector media"
    " sfp xfp module transceiver compliance oui firmware status state unit* remote peer"
)
_LANE = Words("lane* channel* chan ch")
_MAX_PLACES = 10  # a template has {0} to {9}


class Naming(NamedTuple):
    """A table's keys for it, and how many parts of the index it uses up."""

    keys: dict[str, Any]
    used: int
    reason: Reason
    is_assumed: bool = False


def port_naming(
    table: FilledTable, columns: Sequence[Collection[str]], chooser: int | None
) -> Naming:
    """How a profile's table names these columns' rows.

    `chooser` is the place in the index that chooses the quantity, and so is no part of a name.
    """
    rows = sorted({row for column in columns for row in column})
    naming = next(_namings(table, [row.split(".") for row in rows], chooser))
    used = naming.used
    if not (table.has_plain_index(rows) and used < len(table.index) <= _MAX_PLACES):
        return naming
    # What is left of the index is shown only if some port has several rows.
    is_needed = any(len({tuple(r.split(".")[:used]) for r in own}) < len(own) for own in columns)
    rest = (
        f"lane {{{at}}}" if _LANE.among(words_of(name)[-2:]) else f"{{{at}}}"
        for at, (name, _) in enumerate(table.index)
        if is_needed and at >= used and at != chooser
    )
    return naming._replace(keys=naming.keys | {"suffix": " ".join(rest)})


def _namings(
    table: FilledTable,
    rows: list[list[str]],
    chooser: int | None,
) -> Iterator[Naming]:
    """The ways to name the rows, the surest first. The last always serves."""
    index, is_plain = table.index, all(len(row) == len(table.index) for row in rows)
    ports = table.device.ports
    listed = Reason("", table.name, f"INDEX {{ {', '.join(name for name, _ in index)} }}")

    def by_index(keys: dict[str, Any], used: int, choice: str) -> Naming:
        return Naming(keys, used, Reason(choice, listed.source * bool(index), listed.quote))

    interfaces = [
        by_index({"port_at": at}, at + 1, "Ports are named as IF-MIB names them")
        for at, (name, part) in enumerate(index if is_plain else index[:1])
        if _is_if_index(name, part)
    ]
    yield from (n for n in interfaces if any(row[n.used - 1] in ports.names for row in rows))
    lanes = sum(_LANE.among(words_of(name)[-2:]) for name, _ in index[1:][-1:])
    for owner, used in _owners(table):
        keys = {".".join(row if owner is table else row[:used]) for row in rows}
        used -= lanes * (owner is table)
        if chooser is None or owner is not table:
            yield from _by_column(owner, keys, used, is_shared=bool(lanes and owner is table))
    yield from interfaces
    if index and index[0][0] == "entPhysicalIndex":
        yield by_index({"ports": "entity"}, 1, "Ports are named as ENTITY-MIB names them")
    if index and index[0][1] and index[0][1].kind == "text" and all(map(_is_spelled, rows)):
        yield by_index({"ports": "text"}, 1, "The index spells the port's name")
    places = [at for at in range(len(index)) if at != chooser][: len(index) - lanes]
    if (
        is_plain
        and places == [0]
        and _counts_ports(*index[0])
        and all(row[0] in ports.names for row in rows)
        and not _is_renumbered(table)
    ):
        assumed = by_index({}, 1, "The index is ASSUMED to be an ifIndex; check the ports' names")
        yield assumed._replace(is_assumed=True)
    if is_plain and 0 < len(index) <= _MAX_PLACES:
        name = f"{table.title} {'/'.join(f'{{{at}}}' for at in range(len(index)) if at != chooser)}"
        yield by_index({"name": name}, len(index), "Nothing names the ports, so their index does")
    if rows == [["0"]]:
        yield by_index({"name": table.title}, 1, "These are single values, named after their group")
    yield by_index({"ports": "index"}, len(index), "Nothing names the ports, so their index does")


def _is_if_index(name: str, part: MibObject | None) -> bool:
    if words_of(name)[-2:] in (("if", "index"), ("if", "idx")) or name.lower().endswith("ifindex"):
        return True
    return part is not None and (
        any(syntax.startswith("InterfaceIndex") for syntax in part.syntaxes)
        or bool(
            re.search(r"(?<!not )(?<!not an )(?<!not the )\bifIndex\b", part.definition.description)
        )
    )


def _counts_ports(name: str, part: MibObject | None) -> bool:
    return _OF_A_PORT.among(words_of(name)) or _OF_A_PORT.occur_in(
        part.definition.description if part else ""
    )


def _is_renumbered(table: FilledTable) -> bool:
    """Whether the index's own column gives other ports than the rows' numbers."""
    own = (column for column in table.columns if column.object.name == table.index[0][0])
    return any(text(cell) != row.split(".")[0] for c in own for row, cell in c.cells.items())


def _is_spelled(row: list[str]) -> bool:
    """A text in an index is its length, and then a number for each letter."""
    letters = [int(part) for part in row[1 : int(row[0]) + 1]]
    return len(letters) == int(row[0]) > 0 and all(32 <= letter < 127 for letter in letters)


def _owners(table: FilledTable) -> list[tuple[FilledTable, int]]:
    """The table itself, then each whose whole index starts this one's and is of ports."""
    names = [name for name, _ in table.index]
    found = [
        (other, len(own))
        for other in table.device.tables
        if other is not table
        and (own := [name for name, _ in other.index])
        and own == names[: len(own)]
        and own[-1] != "ifIndex"
        and (len(own) == len(names) or _OF_A_PORT.among(words_of(own[-1])))
    ]
    return [(table, len(names)), *sorted(found, key=lambda owner: -owner[1])]


def _by_column(owner: FilledTable, rows: set[str], used: int, is_shared: bool) -> Iterator[Naming]:
    """By a column of ifIndexes, or of names. Lanes of one port may share its name."""
    named, ports = [], owner.device.ports
    for column in owner.columns:
        cells = [text(column.cells.get(row)) for row in rows]
        if not all(cells) or not (is_shared or len(set(cells)) == len(cells)):
            continue
        oid = column.object.oid
        if _is_if_index(column.object.name, None) and set(cells) <= ports.names.keys():
            yield Naming({"if_indexes": oid}, used, column.reason("It gives each port's ifIndex"))
        elif _holds_names(column, cells):
            keys = {"names": oid}
            if key := re.fullmatch(r".*?([\w-]*name=)[^=]+", cells[0]):  # as in `slot=2 name=west`
                keys["names_after"] = key[1]
            # A description may be an operator's remark, which changes.
            rank = not set(cells) <= set(ports.names.values()), column.words[-1] != "name"
            named.append((rank, Naming(keys, used, column.reason("It names the ports"))))
    yield from (naming for _, naming in sorted(named, key=lambda pair: pair[0]))


def _holds_names(column: Filled, cells: list[str]) -> bool:
    is_text = all(
        isinstance(cell, bytes) and cell.decode("latin-1").rstrip("\0").isprintable()
        for cell in column.cells.values()
    )
    if not is_text or any(values.number(cell.encode()) for cell in cells):
        return False
    is_of_a_module = _OF_A_MODULE.among(column.words) or re.search(
        r"(?i)vendor|manufacturer|serial|part number|name of the (sfp|module|transceiver)",
        column.description,
    )
    return _NAME.among(column.words[-1:]) and (
        _OF_A_PORT.among(column.words[-2:]) or not is_of_a_module
    )
