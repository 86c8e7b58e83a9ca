"""Walks on disk: snmpsim's .snmprec, and the saved output of `snmpwalk -On`."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from drivers.errors import BadInputError
from drivers.snmp import walk as w
from drivers.snmp.values import octets_of_bits_text
from drivers.snmp.walk import Row, Walk

MAX_BYTES = 400_000_000

_OID = rb"[0-9]{1,10}(?:\.[0-9]{1,10}){1,127}"
_SNMPREC_LINE = re.compile(rb"[ \t]*\.?(%s)\|([0-9]{1,3})([xe]?)\|(.*)" % _OID)
_SNMPWALK_LINE = re.compile(rb"[ \t]*\.?(%s|iso\.%s) += *(.*)" % (_OID, _OID))
_TYPED = re.compile(rb"(?:Wrong Type \(should be [^)]*\): )?([A-Za-z][\w -]{1,16}): ?(.*)", re.S)
# `up(1)`, `(123) 0:00:01.23`, `13 tenth dB`, or `-2.90` where a MIB's display hint placed a point.
_NUMBER = re.compile(
    rb"[\w-]*\((-?\d{1,20})\)(?: .*)?|(-?\d{0,20}\.?\d{1,20})(?: +[^\d\s].*| 0\..*)?"
)
_NO_VALUE = (b"No Such ", b"No more variables", b"NULL")
_NUMBER_TYPES = {
    b"INTEGER": w.INTEGER,
    b"Counter32": w.COUNTER32,
    b"Counter64": w.COUNTER64,
    b"Gauge32": w.GAUGE32,
    b"Unsigned32": w.GAUGE32,
    b"UInteger32": w.GAUGE32,
    b"Timeticks": w.TIME_TICKS,
}

# A line's number, then its OID and row; or None for both if it cannot be read.
_Lines = Iterator[tuple[int, bytes, Row] | tuple[int, None, None]]


def read_walk(path: Path) -> Walk:
    """The walk in the file at `path`, in either format."""
    try:
        with path.open("rb") as file:
            if path.stat().st_size > MAX_BYTES:
                raise BadInputError(f"{path}: is larger than the limit of {MAX_BYTES // 10**6} MB")
            data = file.read(MAX_BYTES)
    except OSError as error:
        raise BadInputError(f"{path}: cannot be read: {error.strerror}") from None
    return parse_walk(data, str(path))


def parse_walk(data: bytes, name: str) -> Walk:
    """The walk in `data`. Real walks have the odd broken line, so those are noted and left out."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # PowerShell's `>` writes it
        data = data.decode("utf-16", errors="replace").encode()
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines()
    head = lines[:200]
    is_snmprec = sum(bool(_SNMPREC_LINE.match(line)) for line in head) > sum(
        bool(_SNMPWALK_LINE.match(line)) for line in head
    )
    rows: dict[str, Row] = {}
    broken, repeated = [], []
    for number, oid, row in _snmprec(lines) if is_snmprec else _snmpwalk(lines):
        if oid is None or row is None:
            broken.append(number)
        elif rows.setdefault(oid.decode(), row) != row:
            repeated.append(number)
    if len(rows) <= len(broken):
        where = f", line {broken[0]}" if broken else ""
        raise BadInputError(
            f"{name}{where}: holds no walk; give a .snmprec file, or the output of `snmpwalk -On`"
            " (-On writes the OIDs as numbers)"
        )
    notes = [
        f"{name}, line {numbers[0]}: {cause}, and was left out"
        + (f" (so were {len(numbers) - 1} more)" if numbers[1:] else "")
        for numbers, cause in ((broken, "cannot be read"), (repeated, "repeats an earlier OID"))
        if numbers
    ]
    if lines[-1].strip() and not data.endswith((b"\n", b"\r")):
        notes.append(
            f"{name}, line {len(lines)}: has no line end; if the file was cut short, that line's"
            " value is wrong"
        )
    return Walk(rows, tuple(notes))


def format_snmprec(walk: Walk) -> str:
    """The walk as a .snmprec file, in ASCII."""
    lines = []
    for oid, (tag, value) in walk.rows.items():
        if not isinstance(value, bytes):
            lines.append(f"{oid}|{tag}|{value}\n")
        elif re.fullmatch(rb"[ -{}~]*", value) and value == value.strip():
            lines.append(f"{oid}|{tag}|{value.decode()}\n")
        else:
            lines.append(f"{oid}|{tag}x|{value.hex()}\n")
    return "".join(lines)


def _snmprec(lines: list[bytes]) -> _Lines:
    for number, line in enumerate(lines, 1):
        if match := _SNMPREC_LINE.match(line):
            oid, tag, coding, value = match.groups()
            if int(tag) >= w.NO_SUCH_OBJECT:
                continue
            try:
                yield number, oid, _snmprec_row(int(tag), coding, value)
            except ValueError:
                yield number, None, None
        elif line.strip() and not line.lstrip().startswith(b"#"):
            yield number, None, None


def _snmprec_row(tag: int, coding: bytes, value: bytes) -> Row:
    if coding == b"x":
        value = bytes.fromhex(value.decode())
    elif coding == b"e":
        value = re.sub(rb"\\x([0-9a-fA-F]{2})", lambda code: bytes([int(code[1], 16)]), value)
    if tag in w.NUMBER_TAGS:
        return tag, _integer(value)
    if tag == w.IP_ADDRESS and len(value) == 4:
        return tag, w.dotted(tuple(value))
    if tag in (w.OBJECT_ID, w.IP_ADDRESS):
        return tag, value.decode().strip().lstrip(".")
    return tag, value


def _integer(value: bytes) -> int:
    if len(value) < 22 and value.removeprefix(b"-").isdigit():
        return int(value)
    if match := _NUMBER.fullmatch(value.strip()):
        return int(match[1] or match[2].replace(b".", b""))
    raise ValueError


def _snmpwalk(lines: list[bytes]) -> _Lines:
    matches = map(_SNMPWALK_LINE.match, lines)
    starts = ((at, match) for at, match in enumerate(matches) if match)
    at, match = next(starts, (len(lines), None))
    yield from _stray(lines, 0, at)
    while match:
        end, following = next(starts, (len(lines), None))
        oid, value = match.groups()
        # Only text and octets run on over several lines.
        if end > at + 1 and b"STRING: " in value[:60]:
            more = lines[at + 1 : end]
            if b"Hex-STRING: " in value[:60]:
                more = [line for line in more if re.fullmatch(rb"[0-9A-F ]+", line)]
            value = b"\n".join([value, *more])
        elif end > at + 1:
            yield from _stray(lines, at + 1, end)
        if not value.startswith(_NO_VALUE):
            try:
                yield at + 1, oid.replace(b"iso", b"1"), _snmpwalk_row(value.strip())
            except ValueError:
                yield at + 1, None, None
        at, match = end, following


def _stray(lines: list[bytes], start: int, end: int) -> _Lines:
    for at in range(start, end):
        if lines[at].strip() and not lines[at].startswith((b"#", b"End of MIB")):
            yield at + 1, None, None


def _snmpwalk_row(value: bytes) -> Row:
    typed = _TYPED.match(value)
    if typed is None:
        if value.startswith(b'"'):
            return w.OCTETS, _unquote(value)
        raise ValueError
    kind, value = typed.groups()
    if kind in _NUMBER_TYPES:
        return _NUMBER_TYPES[kind], _integer(value)
    if kind == b"STRING":
        return w.OCTETS, _unquote(value)
    if kind == b"Hex-STRING":
        return w.OCTETS, bytes.fromhex(value.decode())
    if kind == b"BITS":
        return w.OCTETS, octets_of_bits_text(value) or value
    if kind == b"OID":
        return w.OBJECT_ID, value.decode().lstrip(".").replace("iso.", "1.")
    if kind in (b"IpAddress", b"Network Address"):
        return w.IP_ADDRESS, value.decode()
    if kind.lower() == b"opaque":
        return w.OPAQUE, value.removeprefix(b"Float: ")
    raise ValueError


def _unquote(value: bytes) -> bytes:
    if not value.startswith(b'"'):
        return value
    end = value.rfind(b'"')
    if end == 0:
        raise ValueError
    return re.sub(rb'\\(["\\])', rb"\1", value[1:end]) if b"\\" in value else value[1:end]
