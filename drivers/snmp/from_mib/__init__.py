"""Writing a profile from a vendor's MIB and one recording of the device.

`filled` finds the tables that the device fills, `levels` the columns of light in them, and `sdh`
those of alarms and errors. `stated` reads what the MIB says of a scale, `scales` checks that
against the values, and `meter` against a meter. `marks` finds what stands for no light, `naming`
the ports' names, and `draft` writes it all down.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from drivers import datafile
from drivers.reading import Reading
from drivers.snmp.device import Result, decode
from drivers.snmp.from_mib.draft import Draft, draft_table, profile_text
from drivers.snmp.from_mib.filled import Device
from drivers.snmp.from_mib.levels import find_levels
from drivers.snmp.from_mib.meter import MeterMismatchError, confirm
from drivers.snmp.from_mib.scales import settle, without_twins
from drivers.snmp.from_mib.words import Reason
from drivers.snmp.learn import Sample
from drivers.snmp.mib import Mib, anchored
from drivers.snmp.ports import Ports
from drivers.snmp.profile import Profile, Table, detect_profile
from drivers.snmp.tables import TableReader
from drivers.snmp.walk import Walk

__all__ = ["Lesson", "MeterMismatchError", "Reason", "learn_from_mib"]

_MAX_LEVELS = 200  # of one table; they are weighed against each other
_MAX_COLUMNS = 400  # which keeps a profile within its limit of values
_SAME_DB = 0.5


@dataclass(frozen=True)
class Lesson:
    """What was learned. `text` is the profile's file, and None if the MIBs gave nothing to read.

    `result` is the recording as that profile reads it. `unscaled` says, for each column of light
    that gives no number until there is a meter reading, why it does not.
    """

    text: str | None
    drafts: tuple[Draft, ...]
    result: Result
    unscaled: dict[str, str]
    notes: tuple[str, ...]

    @property
    def is_measured(self) -> bool:
        """Whether a meter's reading has confirmed any of it."""
        return any(column.confirmed for draft in self.drafts for column in draft.table.columns)

    def record(self) -> dict[str, object]:
        """As plain data, with the reasons beside each table and column."""
        return {
            "tables": [draft.record() for draft in self.drafts],
            "unscaled": self.unscaled,
            "notes": self.notes,
        }


def learn_from_mib(
    mib: Mib,
    walk: Walk,
    samples: Sequence[Sample] = (),
    quantity: str = "rx_dbm",
    port: str | None = None,
    parent: Profile | None = None,
) -> Lesson:
    """A profile for the device that was recorded as `walk`, which extends `parent`.

    `samples` are recordings with a meter's reading of `quantity`, of which the first is `walk`;
    `MeterMismatchError` if they bear nothing out. The parent is detected unless given, and keeps
    the tables whose light it reads already: those were checked against real devices.
    """
    device, parent = Device(walk, anchored(mib, walk)), parent or detect_profile(walk)
    notes, tables, ports = list(device.mib.notes), device.tables, device.ports
    known = {table.entry for table in parent.tables if _powers(table, walk, ports)}
    if kept := [table.name for table in tables if table.oid in known]:
        notes.append(f"The built-in profile {parent.name} reads {', '.join(kept)} already.")
    levels = {t: find_levels(t)[:_MAX_LEVELS] for t in tables if t.oid not in known}
    taken = {table: settle(found, table) for table, found in levels.items()}
    levels = {table: without_twins(found) for table, found in levels.items()}

    def drafted() -> list[Draft]:
        made = (draft_table(t, found, taken[t]) for t, found in levels.items())
        return list(_told_apart([draft for draft in made if draft], walk, ports))

    drafts = drafted()
    if samples and any(levels.values()):
        readings = (r for draft in drafts for r in TableReader(draft.table, walk, ports).readings())
        names = {r.oid: r.port for r in readings if r.oid}
        notes.append(confirm(levels, names, samples, quantity, port))
        drafts = drafted()
    elif samples:
        notes.append("The meter's reading was not used: the MIBs gave no new column of light.")
    if not tables:
        notes.append(
            "The MIBs define none of the values in the recording. Check that they are this"
            " device's, and that the recording has its rows under 1.3.6.1.4.1."
        )
    elif not (kept or any(levels.values())):
        notes.append(
            f"Of the {sum(len(table.columns) for table in tables):,} objects that the MIBs define"
            " and the device fills, none is plainly an optical power. An experiment may still find"
            " it: learn from two levels, without the MIBs."
        )
    text = profile_text(drafts, parent.name, notes)
    while drafts and _is_too_large(text, drafts):
        notes.append(f"{drafts.pop().table.entry} was left out, as a profile's size is limited.")
        text = profile_text(drafts, parent.name, notes[:20])
    profile = Profile(name="learned", tables=tuple(draft.table for draft in drafts))
    return Lesson(
        text if drafts or kept else None,
        tuple(drafts),
        decode(walk, profile.on_top_of(parent)),
        {
            x.label or x.column.object.name: x.doubt
            for own in levels.values()
            for x in own
            if x.doubt
        },
        tuple(notes),
    )


def _is_too_large(text: str, drafts: list[Draft]) -> bool:
    columns = sum(len(draft.table.columns) for draft in drafts)
    return len(text.encode()) > datafile.MAX_BYTES or columns > _MAX_COLUMNS


def _powers(table: Table, walk: Walk, ports: Ports) -> list[Reading]:
    readings = TableReader(table, walk, ports).readings()
    return [r for r in readings if r.quantity in ("rx_dbm", "tx_dbm") and r.status == "ok"]


def _told_apart(drafts: list[Draft], walk: Walk, ports: Ports) -> Iterator[Draft]:
    """Where two tables give one port different powers, the later one's get their table's name.

    Tables with a scale come first, since of two powers for one port the first is kept.
    """
    told: dict[tuple[str, str], float] = {}
    for draft in sorted(drafts, key=lambda d: any(c.unit == "unknown" for c in d.table.columns)):
        own = {(r.port, r.quantity): r.value or 0 for r in _powers(draft.table, walk, ports)}
        if any(abs(told.get(key, dbm) - dbm) > _SAME_DB for key, dbm in own.items()):
            columns = tuple(
                c.model_copy(update={"suffix": f"{c.suffix} ({draft.title})".strip()})
                for c in draft.table.columns
            )
            yield replace(draft, table=draft.table.model_copy(update={"columns": columns}))
        else:
            told |= own
            yield draft
