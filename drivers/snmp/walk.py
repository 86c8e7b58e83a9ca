"""A device's values by OID, whether they came over the wire or from a file."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping

from drivers.raw import printable

# BER tags, which are also the type numbers of a .snmprec file.
INTEGER, OCTETS, NULL, OBJECT_ID = 2, 4, 5, 6
IP_ADDRESS, COUNTER32, GAUGE32, TIME_TICKS, OPAQUE, COUNTER64 = 64, 65, 66, 67, 68, 70
NO_SUCH_OBJECT, NO_SUCH_INSTANCE, END_OF_MIB = 128, 129, 130
NUMBER_TAGS = frozenset({INTEGER, COUNTER32, GAUGE32, TIME_TICKS, COUNTER64})

SYS_DESCR = "1.3.6.1.2.1.1.1"
SYS_OBJECT_ID = "1.3.6.1.2.1.1.2"
SYS_UPTIME = "1.3.6.1.2.1.1.3"
SYS_NAME = "1.3.6.1.2.1.1.5"

Value = int | bytes | str  # a number, octets, or a dotted OID or address
Row = tuple[int, Value]  # the tag and the value
Arcs = tuple[int, ...]


def arcs(oid: str) -> Arcs:
    return tuple(map(int, oid.split(".")))


def dotted(oid: Arcs) -> str:
    return ".".join(map(str, oid))


def text(value: Value | None) -> str:
    """A value as one line that is safe to print."""
    if isinstance(value, bytes):
        return printable(value)
    return "" if value is None else str(value)


class Walk:
    """Rows by dotted OID. `notes` say what was wrong with their source."""

    def __init__(self, rows: Mapping[str, Row], notes: tuple[str, ...] = ()) -> None:
        self.rows = rows
        self.notes = notes
        # As text, which is quick and still keeps each subtree together.
        self._sorted = sorted(rows)

    def get(self, oid: str) -> Value | None:
        row = self.rows.get(oid)
        return None if row is None else row[1]

    def under(self, prefix: str) -> Iterator[str]:
        """What follows `prefix` in each OID below it."""
        start, end = (bisect_left(self._sorted, prefix + mark) for mark in "./")
        return (self._sorted[at][len(prefix) + 1 :] for at in range(start, end))

    def column(self, prefix: str) -> dict[str, Value]:
        """The values below `prefix` by index, in the agent's order."""
        indexes = sorted(self.under(prefix), key=arcs)
        return {index: self.rows[f"{prefix}.{index}"][1] for index in indexes}

    def texts(self, prefix: str) -> dict[str, str]:
        return {index: text(value) for index, value in self.column(prefix).items()}
