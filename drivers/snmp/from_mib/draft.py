"""A profile's tables with the reasons for them, and those as a file that a person can check."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

import yaml

from drivers.snmp import values
from drivers.snmp.from_mib.filled import FilledTable
from drivers.snmp.from_mib.levels import Level
from drivers.snmp.from_mib.marks import apparent_marks, latent_marks, row_marks, stated_marks
from drivers.snmp.from_mib.naming import port_naming
from drivers.snmp.from_mib.scales import AMPLIFIED_DBM
from drivers.snmp.from_mib.sdh import sdh_columns
from drivers.snmp.from_mib.stated import Statement, has_point
from drivers.snmp.from_mib.words import Reason, excerpt
from drivers.snmp.profile import Column, Mark, NoValue, Rows, Scaling, Table
from drivers.snmp.row_names import RowNames

_MAX_MARKS = 8
_RECORDED = {"column", "object", "quantity", "unit", "scale", "offset", "special", "confirmed"}


@dataclass(frozen=True)
class Draft:
    """A table, its name in the MIB, the reasons for its layout, and those for each column."""

    title: str
    table: Table
    reasons: tuple[Reason, ...]
    column_reasons: tuple[tuple[Reason, ...], ...]

    def record(self) -> dict[str, object]:
        columns = [
            column.model_dump(include=_RECORDED) | {"reasons": list(map(asdict, reasons))}
            for column, reasons in zip(self.table.columns, self.column_reasons, strict=True)
        ]
        layout = {"mib": self.table.mib, "entry": self.table.entry}
        return layout | {"reasons": list(map(asdict, self.reasons)), "columns": columns}


def draft_table(table: FilledTable, levels: list[Level], taken: list[Statement]) -> Draft | None:
    """None if the table has nothing that Railspan reads. `taken` are the scales' statements."""
    states = list(sdh_columns(table))
    cells = [level.cells for level in levels] or [column.cells for column, _, _ in states]
    if not cells:
        return None
    patterns = (enumerate(level.index.split(".")) for level in levels)
    chooser = next((at for parts in patterns for at, part in parts if part != "*"), None)
    naming = port_naming(table, cells, chooser)
    marks = list(row_marks(table))[:_MAX_MARKS] if levels else []
    for number in dict.fromkeys(s.column for s in taken if s.column is not None):
        units = tuple(dict.fromkeys(s.cell for s in taken if s.column == number))
        mark = Mark(column=number, other_than=units, status="implausible", note="in another unit")
        marks.append((mark, Reason(f"A row has no value if column {number} gives another unit")))
    layout = Table(
        mib=table.module,
        entry=table.oid,
        **naming.keys,
        marks=tuple(mark for mark, _ in marks),
        columns=(Column(column=0, quantity="none"),),
    )
    names = RowNames(layout, table.device.walk, table.device.ports)
    knows_states = all(names.port(row, Rows()).is_up is not None for own in cells for row in own)
    columns = [_column(level, levels, table, knows_states) for level in levels]
    columns += [(made, (reason,)) for _, made, reason in states]
    read = (_with_assumed_port(column) if naming.is_assumed else column for column, _ in columns)
    made = layout.model_copy(update={"columns": tuple(read)})
    reasons = naming.reason, *(reason for _, reason in marks)
    return Draft(table.title, made, reasons, tuple(reasons for _, reasons in columns))


def _with_assumed_port(column: Column) -> Column:
    note = "; ".join(filter(None, (column.note, "the port's name is assumed")))
    return column.model_copy(update={"note": note})


def _column(
    level: Level, levels: list[Level], table: FilledTable, knows_states: bool
) -> tuple[Column, tuple[Reason, ...]]:
    scaling, reasons = level.scaling or Scaling(unit="unknown"), list(level.reasons)
    keys: dict[str, Any] = scaling.model_dump()
    special: dict[int, NoValue] = {}
    for raw, status, reason in stated_marks(level, level.scaling):
        if raw not in special and len(special) < _MAX_MARKS:
            special[raw] = status
            reasons.append(reason)
    if level.scaling is None:
        reasons.append(Reason(f"It gives no number until a meter tells the scale: {level.doubt}"))
    else:
        peers = [peer for peer in levels if peer.scaling == scaling]
        apparent = [
            pair for pair in apparent_marks(peers, scaling).items() if pair[0] not in special
        ]
        for raw, status in apparent[:_MAX_MARKS]:
            special[raw] = status
            reasons.append(Reason(f"{raw} is taken for {status}: it looks like no measurement"))
        special = latent_marks(scaling) | special
        if table.is_amplified:
            keys["range"] = values.DARK_DBM, AMPLIFIED_DBM[1]
        if scaling.unit == "dBm" and not scaling.offset:
            # A 0 is believed only where the port's state or its other direction can vouch for it.
            own = (peer for peer in peers if _suffix(peer, levels) == _suffix(level, levels))
            has_both = len({peer.quantity for peer in own}) > 1
            is_likely = level.quantity == "tx_dbm" and scaling.scale >= 0.1
            if has_both and (is_likely or (knows_states and level.quantity == "rx_dbm")):
                keys["doubt_zero"] = True
            else:
                special.setdefault(0, "absent")
            if scaling.scale == 1 and not has_point(level):
                keys["note"] = "in whole dB"
    column = Column(
        column=level.column.object.number,
        object=level.column.object.name,
        quantity=level.quantity,
        index=level.index,
        where=level.where,
        suffix=_suffix(level, levels),
        lanes=len(level.lanes) > len(level.cells),
        special=special,
        confirmed=level.is_confirmed,
        **keys,
    )
    return column, tuple(reasons)


def _suffix(level: Level, levels: list[Level]) -> str:
    """What tells the level from the table's others of the same port and direction."""
    if max(Counter(other.quantity for other in levels).values()) == 1:
        return ""
    is_listed = len(level.lanes) > len(level.cells)  # its lanes are numbered as they are read
    words = [word for word in level.distinction if not (is_listed and word == "lane")]
    return " ".join(w for w in words if w == "lane" or not all(w in x.distinction for x in levels))


def profile_text(drafts: Iterable[Draft], parent: str, remarks: Iterable[str]) -> str:
    """The profile as YAML, with each choice's reason above it."""
    head = (
        "Written by `railspan snmp learn` from the vendor's MIB, whose words are quoted. A column's"
        " readings say that they are unconfirmed until a meter's reading is given to `learn`, or"
        " until you have checked them yourself and taken out its `confirmed: false`."
    )
    lines = [*_comments([head, *remarks], 0), f"extends: {parent}", "tables:"]
    for draft in drafts:
        layout = draft.table.model_dump(exclude_defaults=True, exclude={"columns"})
        lines += _comments(draft.reasons, 2)
        lines += [
            f"  {'-' if at == 0 else ' '} {_flow({key: value})[1:-1]}"
            for at, (key, value) in enumerate(layout.items())
        ]
        lines.append("    columns:")
        for column, reasons in zip(draft.table.columns, draft.column_reasons, strict=True):
            keys = column.model_dump(exclude_defaults=True)
            first = {key: keys[key] for key in ("column", "object", "quantity")}
            lines += [*_comments(reasons, 6), f"      - {_flow(first | keys)}"]
    return "\n".join(lines).removesuffix("\ntables:") + "\n"


def _flow(data: dict[str, Any]) -> str:
    return yaml.safe_dump(data, default_flow_style=True, sort_keys=False, width=10**6).strip()


def _comments(remarks: Iterable[Reason | str], indent: int) -> Iterator[str]:
    start = " " * indent + "# "
    for remark in remarks:
        words = " ".join(map(excerpt, str(remark).split()))
        yield from textwrap.wrap(
            words, 100, initial_indent=start, subsequent_indent=f"{start}  ", break_on_hyphens=False
        )
