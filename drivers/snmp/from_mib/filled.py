"""The tables of a MIB that a device fills."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from drivers.snmp.from_mib.words import Reason, Words, opening, words_of
from drivers.snmp.mib import Mib, MibObject
from drivers.snmp.mib.syntax import Definition
from drivers.snmp.ports import Ports
from drivers.snmp.profile import OID_PATTERN
from drivers.snmp.walk import SYS_DESCR, Value, Walk, arcs, text

_STANDARD = ("1.3.6.1.2.1.", "1.3.6.1.6.")  # which the built-in profiles read
_NOT_THE_PRESENT = Words(
    "hist* interval* prev* past thres* trap* notif* log event* profile* templ* baseline"
)
_SAYS_NOT_THE_PRESENT = Words("threshold* limits histor*")
_SAYS_MORE = Words("and with includ* current* present actual measur* monitor* status diagnos*")
_AMPLIFIED = Words("amplif* edfa* booster preamp* raman d?wdm roadm ots oms")
_OF_AN_AMPLIFIER = Words("amp oa gain pump* otn catv")


@dataclass(frozen=True, eq=False)
class Filled:
    """A column and its cells by index. `words` are those that it does not share with its table.

    `rivals` are what other MIBs, or other versions of this one, define at the same OID.
    """

    object: MibObject
    words: tuple[str, ...]
    cells: dict[str, Value]
    rivals: tuple[MibObject, ...]

    @property
    def description(self) -> str:
        return self.object.definition.description

    @property
    def definitions(self) -> list[Definition]:
        """Its own and its rivals', each with those of its types."""
        return [
            d for found in (self.object, *self.rivals) for d in (found.definition, *found.types)
        ]

    @property
    def is_writable(self) -> bool:
        return any(word in self.object.definition.access for word in ("write", "create"))

    def reason(self, choice: str) -> Reason:
        return Reason(choice, self.object.name, self.description or "(no description)")


class FilledTable:
    """A table's entry, or a group of single values, whose index is then 0."""

    def __init__(
        self, oid: str, cells: dict[MibObject, dict[str, Value]], device: "Device"
    ) -> None:
        self.device, mib = device, device.mib
        self.oid, self.module = oid, next(iter(cells)).definition.module
        self.index = mib.index_of(oid)
        self.heads = [*mib.at(oid)[:1], *mib.at(oid.rpartition(".")[0])[: bool(self.index)]]
        self.name = self.heads[0].name if self.heads else self.module
        self.title, self.words = self.name.removesuffix("Entry"), words_of(self.name)
        self.defined = mib.children(oid)
        names = [words_of(column.name) for column in self.defined]
        # The columns' common start is the table's even where its own name is worded otherwise.
        shared = _shared(names) if len(names) > 3 else 0
        self.columns = []
        for column in sorted(cells, key=lambda column: column.number):
            words = words_of(column.name) or ("",)
            start = min(max(shared, _shared([words, self.words])), len(words) - 1)
            rivals = tuple(mib.at(column.oid)[1:])
            self.columns.append(Filled(column, words[start:], cells[column], rivals))

    @property
    def is_of_the_present(self) -> bool:
        """And not of history, limits or events, by its name or by how its description opens."""
        openings = (opening(head.definition.description) for head in self.heads)
        return not _NOT_THE_PRESENT.among(self.words[1:]) and not any(
            _SAYS_NOT_THE_PRESENT.occur_in(said) and not _SAYS_MORE.occur_in(said)
            for said in openings
        )

    @cached_property
    def heading(self) -> str:
        """What the MIB says of the table itself: its module's and its own names and description."""
        names = [self.module, *(head.name for head in self.heads)]
        described = (head.definition.description for head in self.heads)
        return " ".join([*(word for name in names for word in words_of(name)), *described]).lower()

    @cached_property
    def context(self) -> str:
        """The heading, and the names of all its columns."""
        return " ".join(
            [self.heading, *(w for found in self.defined for w in words_of(found.name))]
        )

    @cached_property
    def is_amplified(self) -> bool:
        """Whether it may be of a line that carries more light than a module sends."""
        return self.device.is_amplified or any(
            words.occur_in(self.context) for words in (_AMPLIFIED, _OF_AN_AMPLIFIER)
        )

    def has_plain_index(self, rows: Iterable[str]) -> bool:
        """Whether each part of the index is one number, so that a part has a fixed place."""
        return all(row.count(".") + 1 == len(self.index) for row in rows)


class Device:
    """A recording, seen through MIBs. `tables` are the vendor's that have rows, in order of OID."""

    def __init__(self, walk: Walk, mib: Mib) -> None:
        self.walk, self.mib, self.ports = walk, mib, Ports(walk)
        said = [text(walk.get(f"{SYS_DESCR}.0")), *self.ports.names.values()]
        self.is_amplified = _AMPLIFIED.occur_in(" ".join(said))
        found: dict[str, dict[MibObject, dict[str, Value]]] = defaultdict(lambda: defaultdict(dict))
        for oid, (_, value) in walk.rows.items():
            if not oid.startswith(_STANDARD) and (held := mib.object_of(oid)):
                column, index = held
                found[column.parent_oid][column][index] = value
        oids = sorted((oid for oid in found if re.fullmatch(OID_PATTERN, oid)), key=arcs)
        self.tables = [FilledTable(oid, found[oid], self) for oid in oids]


def _shared(names: list[tuple[str, ...]]) -> int:
    """How many words at the start are the same in all."""
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*names, strict=False))))
