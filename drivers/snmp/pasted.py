"""A walk as a tool printed it and a person copied it: banners, prompts and all."""

import re
from collections.abc import Iterable, Iterator

from drivers.snmp import walk as w
from drivers.snmp.names import Known, Vocabulary, resolve
from drivers.snmp.ports import ENTITY_ALIAS
from drivers.snmp.printed import TEXT_TYPES, type_key, typed_row, untyped_row
from drivers.snmp.walk import Row

_INDEX = rb"""'[^']{0,300}'|"[^"]{0,300}"|\[[^\]]{0,300}\]"""  # as in .'eth0', ."eth0" or [1]
_NAME = rb"(?P<name>\.?[A-Za-z0-9](?:[\w.:-]++|%s){1,1500}+)" % _INDEX
_TYPE = rb"(?P<type>[A-Za-z][\w -]{1,24}+)"
_VALUE = rb"(?P<value>.*)"
# Each tool's line. A form with no type leaves it to be told from the value.
_FORMS = tuple(
    re.compile(form, re.S)
    for form in (
        # Paessler's SNMP Tester
        rb'(?:[^()=]{0,40}\([0-9]{1,9} ms\) ?: )?%s = "%s" \[(?P<type>ASN_\w+)\]\s*$'
        % (_NAME, _VALUE),
        # net-snmp, and its -OQ
        rb"%s +=(?: +|$)(?:Wrong Type \(should be [^)]*\): )?(?:%s:(?: |$))?%s"
        % (_NAME, _TYPE, _VALUE),
        # SnmpSoft's SnmpWalk.exe
        rb"OID=%s, Type=%s, Value=%s" % (_NAME, _TYPE, _VALUE),
        # A MIB browser's log, or its table copied with tabs
        rb"Name/OID: %s; Value \(%s\): ?%s" % (_NAME, _TYPE, _VALUE),
        rb"%s\t(?P<value>[^\t]*)\t%s(?:\t.*)?$" % (_NAME, _TYPE),
        # net-snmp's -Oq
        rb"%s[ \t]+%s" % (_NAME, _VALUE),
    )
)
_PAESSLER, _NET_SNMP, *_, _BARE = _FORMS
# In lower case, with an argument.
_TOOL = re.compile(rb"snmp(?:bulk)?(?:walk|get|getnext|table|set|status|util)(?:\.exe)?[\"']?\s+\S")
# Of cmd, PowerShell or a Unix shell.
_PROMPT = re.compile(
    rb"\s{0,40}(?:PS [^>]{0,260}>|[A-Za-z]:\\[^>]{0,260}>|[$%] "
    rb"|(?:\([\w.-]{1,40}\) )?\[?[\w.-]{1,64}@[\w.-]{1,64}[^$#%]{0,260}[$#%](?: |$))",
    re.I,
)
_SECRET = re.compile(
    rb"""(?:^|\s)(?:-(?:aw|pw):|-[cAX][\s:]?|--?[Cc]ommunity[\s:=])\s*("[^"]*"|'[^']*'|\S+)"""
)
_SECRET_VARIABLE = re.compile(
    rb"""(?:community|pass(?:word|phrase)?|secret|key)\w{0,40} ?= ?("[^"]*"|'[^']*'|\S+)""", re.I
)
# What is left of a number that the terminal broke in two, perhaps with its unit.
_REST_OF_A_NUMBER = re.compile(rb"[0-9.]{1,12}(?: [^:]{1,40})?")
_NO_VALUE = re.compile(rb"no ?such ?(object|instance|name)|no more variables|end ?of ?mib", re.I)
_CHATTER = re.compile(rb"#|```|-{3}|End of MIB|Total: [0-9]+|[> ]*$")
_HEX_LINE = re.compile(rb"(?:[0-9A-F]{2} ?)+")
_CLOSED = re.compile(rb'"(?:[^"\\]|\\.)*+"', re.S)
_HOLDS_AN_OID = (f"{w.SYS_OBJECT_ID}.", f"{ENTITY_ALIAS}.")

# A line's number, then its OID and row; or None for both if it cannot be read.
Rows = Iterator[tuple[int, str, Row] | tuple[int, None, None]]
# A line that starts a value, with its number, and the lines up to the next such.
Entry = tuple[int, re.Match[bytes] | None, list[bytes]]


def _is_command(line: bytes) -> bool:
    return bool(_PROMPT.match(line) or _TOOL.search(line.lower()))


class Paste:
    """Reads one file, and gathers the `secrets` in its commands and the names that it lacks."""

    def __init__(self, mib: Vocabulary | None) -> None:
        self.secrets: set[bytes] = set()
        self.unknown: list[int] = []
        self._mib = mib

    def match(self, line: bytes) -> re.Match[bytes] | None:
        """The line's parts, if it starts a value."""
        if not _is_command(line) and (match := self._value_on(line)):
            return match
        # A command may go on over several lines, or follow one that sets a variable.
        found = (*_SECRET.findall(line), *_SECRET_VARIABLE.findall(line))
        self.secrets.update(secret.strip(b"\"'") for secret in found)
        return None

    def _value_on(self, line: bytes) -> re.Match[bytes] | None:
        if not line.isascii():  # a walk copied from a web page may have no-break spaces
            line = line.replace(b"\xc2\xa0", b" ").replace(b"\xe2\x88\x92", b"-")
        line = line.lstrip(b" \t>")  # `>` is how mail quotes
        for form in _FORMS[not line.rstrip().endswith(b"]") :]:
            if (match := form.match(line)) and (form is not _BARE or self._is_bare(match)):
                return match
        return None

    def rows(self, entries: Iterable[Entry]) -> Rows:
        for number, match, more in entries:
            used = 0
            if match and (known := self._resolve(match["name"])) is None:
                self.unknown.append(number)
            elif match and known:
                try:
                    row, used = self._row(match, known, more)
                    if row:
                        yield number, known.oid, row
                except ValueError:
                    yield number, None, None
            for at, line in enumerate(more[used:], number + used + 1):
                # A prompt that follows a value on its line leaves no telling where the value ends.
                is_command = _is_command(line) and not re.match(rb"%s += " % _NAME, line)
                if not _CHATTER.match(line.strip()) and not is_command:
                    yield at, None, None

    def _is_bare(self, match: re.Match[bytes]) -> bool:
        """Any two words fit this form, so the first must be an OID, and the rest no command's."""
        name = match["name"]
        if _SECRET.search(match["value"]) or re.fullmatch(rb"[0-9]+(\.[0-9]+){0,4}", name):
            return False
        return b"::" in name or ((b"." in name or b"[" in name) and bool(self._resolve(name)))

    def _resolve(self, name: bytes) -> Known | None:
        return resolve(name.decode("latin-1"), self._mib)

    def _row(
        self, match: re.Match[bytes], known: Known, more: list[bytes]
    ) -> tuple[Row | None, int]:
        """The value, and how many of the lines that follow belong to it."""
        value, label = match["value"].strip(), b"" if match.re is _BARE else match["type"] or b""
        kind = type_key(label)
        if label and kind is None and match.re is _NET_SNMP:  # -OQ, of a text that has a colon
            value = match.string[match.start("type") :].strip()
        elif label and kind is None:
            if b"null" in label.lower() or _NO_VALUE.search(label.replace(b"_", b"")):
                return None, 0
            raise ValueError
        if kind not in TEXT_TYPES and (_NO_VALUE.match(value) or value == b"NULL"):
            return None, 0
        used = 0
        if kind in (None, "string") and match.re in (_NET_SNMP, _BARE) and value.startswith(b'"'):
            value, used = _quoted(value, more)
        elif kind == "hexstring":
            used = next(
                (at for at, line in enumerate(more) if not _HEX_LINE.fullmatch(line.strip())),
                len(more),
            )
            value = b" ".join([value, *more[:used]])
        elif known.oid == f"{w.SYS_DESCR}.0":
            used = len(more)  # it often has several lines, of which the first will do
        elif more and _REST_OF_A_NUMBER.fullmatch(more[0].strip()) and value[-1:].isdigit():
            raise ValueError
        if kind == "oid" or (kind is None and known.oid.startswith(_HOLDS_AN_OID)):
            pointed = self._resolve(value)
            return (w.OBJECT_ID, pointed.oid if pointed else w.text(value)), used
        if kind is None:
            return untyped_row(value, known.numbers), used
        return typed_row(kind, value, known.numbers, is_raw=match.re is not _NET_SNMP), used


def _quoted(value: bytes, more: list[bytes]) -> tuple[bytes, int]:
    """Only text in quotes runs on over lines: without them, what follows might be a prompt."""
    if _CLOSED.match(value):
        return value, 0
    for used, line in enumerate(more, 1):
        if _is_command(line) or _SECRET.search(line):
            break
        if b'"' in line.replace(b'\\"', b""):
            if _CLOSED.fullmatch(whole := b"\n".join([value, *more[:used]]).rstrip()):
                return whole, used
            break
    raise ValueError
