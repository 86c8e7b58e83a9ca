"""The values and states that stand for no light or no module."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from drivers.snmp import values
from drivers.snmp.from_mib.filled import FilledTable
from drivers.snmp.from_mib.levels import Level
from drivers.snmp.from_mib.stated import described
from drivers.snmp.from_mib.words import Reason, Words, words_of
from drivers.snmp.profile import Mark, NoValue, Scaling
from drivers.snmp.walk import Value

_MEANINGS: dict[NoValue, re.Pattern[str]] = {
    "dark": re.compile(
        r"\bno (\w+ )?(light|signal|power|input)|\blos\b|loss of (signal|light)|\bdark\b|too low"
        r"|(laser|transmitter) (is )?(\w+ )?(off|disabled|shut)|is 0 ?[mu]w|-inf"
    ),
    "absent": re.compile(
        r"(\bnot?|n't|\bnon|\bun|\bin)[ -]?(be |been )?(avail|support|present|applic|valid|known"
        r"|read|install|plugged|insert|equip|measur|obtain|implement|fitted|exist)|\bn/?a\b"
        r"|\bno (\w+ )?(module|[sx]fp|transceiver|value|data|reading)|absent|empty|missing|removed"
        r"|error"
    ),
    "over_range": re.compile(r"over ?(range|flow|load)|too high|saturat|out of range"),
}
_NUMBER = re.compile(
    r"(?<![\w./*-])(0x[0-9a-f]{1,8}|-?[0-9]{1,10}(?:\.[0-9]{1,4})?)(?![\w/]|\.[0-9])"
    r"( ?dbm| ?[mun]w)?|(?<![\w.-])(-[0-9]{1,3}(?:\.[0-9]{1,4})?)(dbm)"
)
_A_RANGE_OR_FACTOR = re.compile(
    r"-?[\d.]+ ?(dbm )?(to|\.\.|~) ?[-+]?[\d.]+|(by|times|units? of|x|\*) ?10+\b|sff-?\d+"
)
_ENDS_OF_TYPES = {
    sign * 2**bits + less
    for bits in (15, 16, 31, 32)
    for sign, less in ((1, -1), (1, 0), (-1, 0), (-1, 1))
}
_FLOOR_BELOW_DBM = -30
_FULL_COUNT_DBM = 8.1647  # 65,535 times 0.1 µW, which a module that measures nothing may give
_NO_MODULE = re.compile(
    r"(not?|un) ?(present|installed|inserted|plugged|equipped|fitted|module|sfp|transceiver)"
    r"|absent|empty|removed"
)
_NO_VALUE = re.compile(r"invalid|not valid|(not |un)supported")
_PRESENCE = Words("presen* inserted plugged installed equipped fitted")
_VALIDITY = Words("valid* ddm* dom dmi diag*")
_STATE = Words("status state presen* valid*")


def stated_marks(level: Level, scaling: Scaling | None) -> Iterator[tuple[int, NoValue, Reason]]:
    """The raw values to which the MIB gives a meaning."""
    column = level.column.object
    for number, label in column.labels.items():
        status = _meaning(" ".join(words_of(label))) or "absent"
        yield number, status, Reason(f"{number} is {status}", column.name, f"{label}({number})")
    for definition in (d for d in level.column.definitions if d.limits):
        least = min(definition.limits)
        if scaling and least and values.DARK_DBM < (scaling.apply(least) or 0) <= _FLOOR_BELOW_DBM:
            said = f"{least}..{max(definition.limits)}"
            yield least, "dark", Reason(f"{least} is dark", f"{definition.name}, SYNTAX", said)
    for source, sentence in described(level):
        for raw, status in _in_sentence(sentence.lower(), scaling):
            yield raw, status, Reason(f"{raw} is {status}", source, sentence)


def _meaning(said: str) -> NoValue | None:
    return next((status for status, pattern in _MEANINGS.items() if pattern.search(said)), None)


def _in_sentence(sentence: str, scaling: Scaling | None) -> Iterator[tuple[int, NoValue]]:
    """Each clause's meaning goes with its own number, or else with its neighbor's."""
    sentence = _A_RANGE_OR_FACTOR.sub("", re.sub(r"\bzero\b", "0", sentence))
    clauses = re.split(r", | and (?=-?\d|a value|the value)", sentence)
    raws = [
        [raw for m in _NUMBER.finditer(c) if (raw := _raw(m, scaling)) is not None] for c in clauses
    ]
    meanings = list(map(_meaning, clauses))
    for at, status in enumerate(meanings):
        beside = (raws[n] for n in (at + 1, at - 1) if 0 <= n < len(raws) and not meanings[n])
        if status:
            yield from ((raw, status) for raw in (raws[at] or next(filter(None, beside), []))[:2])


def _raw(match: re.Match[str], scaling: Scaling | None) -> int | None:
    number, unit = match[1] or match[3], (match[2] or match[4] or "").strip()
    if number.startswith("0x"):
        return int(number, 16)
    if unit == "dbm" and scaling and scaling.unit == "dBm" and float(number) <= _FLOOR_BELOW_DBM:
        return round(float(number) / scaling.scale)
    return None if unit or float(number) % 1 else int(float(number))


def apparent_marks(levels: Sequence[Level], scaling: Scaling) -> dict[int, NoValue]:
    """The raw values that no measurement gives, though the MIB is silent on them."""
    rows: dict[str, Counter[tuple[str, int]]] = {"rx_dbm": Counter(), "tx_dbm": Counter()}
    for level in levels:
        for row, cell in level.cells.items():
            if (raw := whole(cell)) is not None:
                rows[level.quantity][_port_of(row, level), raw] = 1
    seen = Counter(raw for found in rows.values() for _, raw in found)
    both_ways = Counter(raw for _, raw in rows["rx_dbm"] & rows["tx_dbm"])
    is_fine = scaling.unit != "dBm" or abs(scaling.scale) < 1
    marks: dict[int, NoValue] = {}
    for raw, count in seen.items():
        dbm = scaling.apply(raw)
        if raw == 0 or dbm is None:
            continue
        is_repeated = count > 1 and is_fine
        is_impossible = not values.DARK_DBM < dbm < 40
        if raw in _ENDS_OF_TYPES or (re.fullmatch("-?9{3,}", f"{raw}") and is_repeated):
            marks[raw] = "absent"
        elif is_repeated and -60 <= dbm <= _FLOOR_BELOW_DBM and round(dbm, 3) % 1 == 0:
            marks[raw] = "dark"
        elif is_impossible and re.fullmatch("-?([1-9]0*|9+0*|12[78]|25[56])", f"{raw}"):
            marks[raw] = "dark" if -100 <= dbm < 0 else "absent"
        elif (is_fine and both_ways[raw] > 1) or (
            raw == -1 and (both_ways[raw] or abs(dbm) < 0.05)
        ):
            marks[raw] = "dark" if dbm <= _FLOOR_BELOW_DBM else "absent"
    return marks


def latent_marks(scaling: Scaling) -> dict[int, NoValue]:
    """The ends of an integer's range, where they would pass for a power if they ever came."""
    ends = [-32768, -32767, 65535, 2**32 - 1]
    if scaling.unit == "dBm" and 0 < scaling.scale <= 0.01 and not scaling.offset:
        full = _FULL_COUNT_DBM / scaling.scale
        ends += math.floor(full), math.ceil(full)
    return {raw: "absent" for raw in ends if values.judge_power(scaling.apply(raw) or 0).value}


def whole(cell: Value) -> int | None:
    """The value, if it is a whole number."""
    found = values.number(cell)
    return int(found[0]) if found and found[0] % 1 == 0 else None


def _port_of(row: str, level: Level) -> str:
    """The index, less the part that chooses the quantity."""
    pattern, parts = level.index.split("."), row.split(".")
    chosen = {at - len(pattern) for at, part in enumerate(pattern) if part != "*"}
    return ".".join(part for at, part in enumerate(parts, -len(parts)) if at not in chosen)


def row_marks(table: FilledTable) -> Iterator[tuple[Mark, Reason]]:
    """The columns that say whether a row has a module, and a valid value."""
    for column in table.columns:
        labels = {
            number: " ".join(words_of(label)) for number, label in column.object.labels.items()
        }
        is_of_presence = _PRESENCE.among(column.words[-1:]) or bool(
            re.search(r"whether.{0,60}\b(plugged|inserted|installed)\b", column.description)
        )
        found = []
        if is_of_presence:
            found = [number for number, label in labels.items() if label in ("false", "no")]
        if _STATE.among(column.words[-1:]) or is_of_presence:
            found += [number for number, label in labels.items() if _NO_MODULE.fullmatch(label)]
            if _VALIDITY.among(column.words):
                found += [number for number, label in labels.items() if _NO_VALUE.fullmatch(label)]
        if found and not column.is_writable:
            said = ", ".join(f"{column.object.labels[number]}({number})" for number in found)
            mark = Mark(column=column.object.number, values=tuple(found))
            yield mark, column.reason(f"A row has no value while it says {said}")
