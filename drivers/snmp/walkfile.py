"""Walks on disk: snmpsim's .snmprec, and the saved output of `snmpwalk -On`."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from drivers.errors import BadInputError
from drivers.snmp import walk as w
from drivers.snmp.values import octets_of_bits_text
from drivers.snmp.walk import Row, Walk

MAX_BYTES = 400_000_000
MAX_LINES = 10_000_000
MAX_ENTRY_BYTES = 250_000  # SNMP's longest value, of 65,535 octets, takes 200,000 in hex
_MAX_BROKEN_LEAD = 10_000  # so many more bad lines than good ones, and the rest is not read
_HEAD_LINES = 200
_NO_WALK = (
    "holds no walk; give a .snmprec file, or the output of `snmpwalk -On`"
    " (-On writes the OIDs as numbers)"
)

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
_Rows = Iterator[tuple[int, bytes, Row] | tuple[int, None, None]]


class _Entry(NamedTuple):
    """A line that starts with an OID, and the lines up to the next. Line 0 leads the file."""

    number: int
    match: re.Match[bytes] | None
    more: list[bytes]


def read_walk(path: Path) -> Walk:
    """The walk in the file at `path`, in either format."""
    try:
        with path.open("rb") as file:
            if not file.seekable():  # a pipe
                return parse_walk(file.read(MAX_BYTES + 1), str(path))
            return _read(file, str(path))
    except OSError as error:
        raise BadInputError(f"{path}: cannot be read: {error.strerror or error}") from None


def parse_walk(data: bytes, name: str) -> Walk:
    """The walk in `data`, in either format."""
    return _read(io.BytesIO(data), name)


def _read(file: BinaryIO, name: str) -> Walk:
    """Real walks have the odd broken line, so those are noted and left out."""
    _check_size(file, name)
    notes: list[str] = []
    lines = _lines(file, name, notes)
    head = list(islice(lines, _HEAD_LINES))
    pattern = max(
        (_SNMPWALK_LINE, _SNMPREC_LINE), key=lambda p: sum(bool(p.match(line)) for line in head)
    )
    read_entries = _snmprec if pattern is _SNMPREC_LINE else _snmpwalk
    rows: dict[str, Row] = {}
    broken, repeated = [], []
    for number, oid, row in read_entries(_entries(chain(head, lines), pattern, name)):
        if oid is None or row is None:
            broken.append(number)
            if len(broken) > len(rows) + _MAX_BROKEN_LEAD:
                break
        elif rows.setdefault(oid.decode(), row) != row:
            repeated.append(number)
    if len(rows) <= len(broken):
        where = f", line {broken[0]}" if broken else ""
        raise BadInputError(f"{name}{where}: {_NO_WALK}")
    left_out = (
        f"{name}, line {numbers[0]}: {cause}, and was left out"
        + (f" (so were {len(numbers) - 1} more)" if numbers[1:] else "")
        for numbers, cause in ((broken, "cannot be read"), (repeated, "repeats an earlier OID"))
        if numbers
    )
    return Walk(rows, (*left_out, *notes))


def _check_size(file: BinaryIO, name: str) -> None:
    if file.seek(0, io.SEEK_END) > MAX_BYTES:
        raise BadInputError(f"{name}: is larger than the limit of {MAX_BYTES // 10**6} MB")
    file.seek(0)
    lines = 0
    for _ in range(MAX_BYTES // 10**6):
        chunk = file.read(10**6)
        lines += max(chunk.count(b"\n"), chunk.count(b"\r"))
        if lines > MAX_LINES:
            raise BadInputError(f"{name}: has more than the limit of {MAX_LINES:,} lines")
    file.seek(0)


def _lines(file: BinaryIO, name: str, notes: list[str]) -> Iterator[bytes]:
    """Each line without its end, one at a time, so that a wrong file is never held whole."""
    start = file.read(3)
    file.seek(3 if start == codecs.BOM_UTF8 else 0)
    is_wide = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # PowerShell's `>`
    # Latin-1 hands any bytes back unchanged.
    stored, wanted = ("utf-16", "utf-8") if is_wide else ("latin-1", "latin-1")
    with io.TextIOWrapper(file, stored, errors="replace") as text:
        for number, line in enumerate(iter(lambda: text.readline(MAX_ENTRY_BYTES), ""), 1):
            if line[-1] != "\n" and line.strip():
                notes.append(
                    f"{name}, line {number}: has no line end; if the file was cut short, that"
                    " line's value is wrong"
                )
            yield line.removesuffix("\n").encode(wanted)


def _entries(lines: Iterable[bytes], pattern: re.Pattern[bytes], name: str) -> Iterator[_Entry]:
    entry, size = _Entry(0, None, []), 0
    for number, line in enumerate(lines, 1):
        # A walk copied from a web page may have no-break spaces.
        if match := pattern.match(line) or pattern.match(line.replace(b"\xc2\xa0", b" ")):
            yield entry
            entry, size = _Entry(number, match, []), 0
        else:
            entry.more.append(line)
        size += len(line) + 1
        if size > MAX_ENTRY_BYTES:
            too_long = f"runs on past the limit of {MAX_ENTRY_BYTES // 1000} kB for one value"
            cause = too_long if entry.match else _NO_WALK
            raise BadInputError(f"{name}, line {entry.number or 1}: {cause}")
    yield entry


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


def _snmprec(entries: Iterable[_Entry]) -> _Rows:
    for number, match, more in entries:
        if match and int(match[2]) < w.NO_SUCH_OBJECT:
            oid, tag, coding, value = match.groups()
            try:
                yield number, oid, _snmprec_row(int(tag), coding, value)
            except ValueError:
                yield number, None, None
        if more:
            yield from _stray(more, number)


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


def _snmpwalk(entries: Iterable[_Entry]) -> _Rows:
    for number, match, more in entries:
        oid, value = match.groups() if match else (b"", b"")
        # Only text and octets run on over several lines.
        runs_on = more and b"STRING: " in value[:60]
        if runs_on:
            if b"Hex-STRING: " in value[:60]:
                more = [line for line in more if re.fullmatch(rb"[0-9A-F ]+", line)]
            value = b"\n".join([value, *more])
        if match and not value.startswith(_NO_VALUE):
            try:
                yield number, oid.replace(b"iso", b"1"), _snmpwalk_row(value.strip())
            except ValueError:
                yield number, None, None
        if more and not runs_on:
            yield from _stray(more, number)


def _stray(lines: list[bytes], after: int) -> _Rows:
    for number, line in enumerate(lines, after + 1):
        if line.strip() and not line.lstrip().startswith((b"#", b"End of MIB")):
            yield number, None, None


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
