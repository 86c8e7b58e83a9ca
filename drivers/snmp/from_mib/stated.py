"""What a MIB says of a level's unit and scale. Nothing here weighs the measured values."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from drivers.snmp import values
from drivers.snmp.from_mib.filled import FilledTable
from drivers.snmp.from_mib.levels import Level
from drivers.snmp.from_mib.words import Reason, Words, sentences, words_of
from drivers.snmp.mib import MibObject
from drivers.snmp.profile import Scaling, Unit
from drivers.snmp.walk import Value, text

_DECADES = {"ten": "10", "hundred": "100", "thousand": "1000", "ten thousand": "10000"}
_PLACES = {"one": 1, "two": 2, "three": 3, "four": 4, "1": 1, "2": 2, "3": 3, "4": 4}
# Applied in this order, they leave one spelling for each unit, and each fraction as a decimal.
_SPELLINGS: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"(?:decibels?|db)[ -]?(?:mill?i[ -]?watts?|mw)\b|dbms\b": "dbm",
    r"\bdecibels?\b": "db",
    r"\b(?:mbm|millibel[ -]?milliwatts?)\b": " 0.01 dbm",
    r"\bcbm\b": " 0.1 dbm",
    r"dbm(?=x[ :=(]*[\d.])": "dbm ",
    r"micro[ -]?w(?:atts?)?\b|[uµμ][ -]?watts?\b|[µμ]w\b": "uw",
    r"mill?i[ -]?w(?:atts?)?\b|(?<![a-z])m[ -]?watts?\b": "mw",
    r"nano[ -]?w(?:atts?)?\b": "nw",
    r"\b0,(?=0*1(?!\d))": "0.",
    r"(?<=\d),(?=000\b)": "",
    r"\b(?:1 ?/ ?)?(?:ten[ -]thousandths?|10000ths?)\b": " 0.0001 ",
    r"\b(?:1 ?/ ?)?(?:thousandths?|1000ths?)\b|\b(?:mill?i[ -]?|m)(?=dbm?\b)": " 0.001 ",
    r"\b(?:1 ?/ ?)?(?:hundred?ths?|100ths?)\b|\b(?:centi[ -]?|c)(?=dbm?\b)": " 0.01 ",
    r"\b(?:1 ?/ ?)?(?:tenths?|10ths?)\b|\b(?:deci[ -]?|d)(?=dbm?\b)": " 0.1 ",
    r"\b(?:(?:one|a) )?(ten thousand|ten|hundred|thousand)\b": lambda word: _DECADES[word[1]],
    r"\b(one|two|three|four|[1-4]) (?:implied |fixed )?decimal(?:s| places?| digits?)\b": (
        lambda places: f" units of {_fraction(_PLACES[places[1]])} "
    ),
    r"\b1 ?/ ?10(0{0,5})(?!\d)": r" 0.\g<1>1 ",
    r"\b(?:10 ?\^ ?\(?|1e)-([1-6])\)?": lambda power: f" {_fraction(int(power[1]))} ",
    r"\b(?:10 ?\^ ?|1e\+?)([1-6])\b": lambda power: f" {10 ** int(power[1])} ",
}
_UNITS: dict[str, Unit] = {"dbm": "dBm", "mw": "mW", "uw": "uW", "nw": "nW"}
_UNIT = r"(?<![a-z])(dbm|[mun]w)(?![a-z])"
_FRACTION = r"0?\.0{0,5}10?(?!\.?\d)"
_DECADE = rf"(?:{_FRACTION}|10{{1,6}}(?!\.?\d))"
# `0.1 dBm`, `tenths of a dBm`, `units of 10 nW`
_STEP = re.compile(
    rf"(?:(?<![\d.-])({_FRACTION})|(?:units?|steps?|multiples|increments|lsb)\W{{1,3}}(?:\w\w )?"
    rf"({_DECADE}))[ *x)-]*(?:of )?(?:an? |one |the |1 )?\(?(?<![a-z])(dbm?|[mun]w)(?![a-z])"
)
# `dBm x 100`, `multiplied by 10`, `100 times`, `in units of 0.1`, `dBm (0.01)`
_FACTOR = re.compile(
    r"(?:[*/×]|(?<![a-z0-9])x|\b(?:by|times|div|divisor|multiplier|scaled?"
    rf"|(?:factor|units?|steps?|precision|resolution)(?: of| is)?))[ :=(]*({_DECADE})"
    r"(?! ?(?:%|m?[avs]\b|g|m?b\b|sec))"
    rf"|(?<![\d.-])({_DECADE}) ?(?:[*×]|x(?![a-z])|times)"
    rf"|(?:dbm|[mun]w)(?: ?\( ?|,? in )({_FRACTION})(?= ?(?:\)|,|$))"
)
# UNITS "0.1", a type named Hundredths, or `a value in tenths of its unit`
_LONE_FRACTION = re.compile(rf"(?:^|\bin )({_FRACTION})(?: of (?:its|the|a) unit)?$")
_AMOUNT = r"(?<![\w.])[-+]?\d{1,10}(?:\.\d{1,6})?"
_POWERS = re.compile(rf"(?:({_AMOUNT}) ?(?:to|\.\.|~|and) ?)?({_AMOUNT}) ?{_UNIT}")
_NOT_THE_STEP = re.compile(r"(accura|toleran|hysteresis|\+/-|±)[^,]{0,30}$")
_A_FORMULA = re.compile(
    r"offset|subtract|\badd(ed|ing)?\b(?![ /-](drop|port|path|channel|side|direction))"
    r"|\b(plus|minus) \d+\b(?! ?db\b)|absolute value|magnitude|(integer|whole|fractional) part"
    r"|without (its |the )?(minus )?sign|externally calibrated|(value|dbm|power)\)? ?[-+] ?\d+ ?\)"
    r"|above -\d|relative to (?!(an? |one |1(\.0)? ?)?mw|0 ?dbm)"
)
_A_LOGARITHM = re.compile(r"\b(log|lg)(10|arithm)?\b|\dlog")
_A_FACTOR = re.compile(
    r"multipl|divi[ds]|\btimes\b|scal(e|ing)|factor|decimal|\b0\.0*1\b|\bhal(f|ves)\b|quarter"
    r"|(steps?|increments?|units?) of (?!1 ?db)[\d.]|(?<![\d.])(?!1 ?db)[\d./]+ ?dbm? (step|incr)"
)
_SCALE_COLUMN = Words("scal* precision multipl* divis* exponent frac*")

Passage = tuple[str, str]  # a source, and what it says


class Strength(IntEnum):
    """How plainly a scale is given. Only the plainest statements about a column are weighed."""

    UNIT_ALONE = 1
    EXAMPLE = 2
    STEP = 3
    OWN_TEXT = 4


@dataclass(frozen=True)
class Statement:
    """Where each row gives its own unit, it does so in `column`, and this statement is `cell`."""

    scaling: Scaling
    strength: Strength
    reason: Reason
    column: int | None = None
    cell: int | str = ""


def formula(scaling: Scaling) -> str:
    """Such as `0.1 dBm`."""
    offset = f" from {scaling.offset:g} dBm" if scaling.offset else ""
    return f"{scaling.scale:g} {scaling.unit}{offset}".removeprefix("1 ")


def statements(level: Level, table: FilledTable) -> list[Statement]:
    """The plainest readings of the MIB's words.

    None if they hold a formula that is not known, or if another column has the value's sign.
    """
    for lane in level.lanes.values():
        if (number := values.number(lane)) and number[1]:
            reason = Reason("Each value has its unit", "The device", text(lane))
            scaling = Scaling.model_validate({"unit": number[1]})
            return [Statement(scaling, Strength.OWN_TEXT, reason)]
    is_signed = any(text(lane).startswith("-") for lane in level.lanes.values())
    if not is_signed and any("sign" in column.words for column in table.columns):
        return []
    passages = list(_passages(level))
    found = [*_in_rows(level, table), *_in_prose(passages), *_in_syntax(level, passages)]
    if not found:
        passages += [(f"{d.name}, comment", d.comment) for d in level.column.definitions]
        found = list(_in_prose(passages))
    if not found:
        heads = (head.definition for head in table.heads)
        passages += [(head.name, part) for head in heads for part in sentences(head.description)]
        found = list(_in_prose(passages)) or list(_listed_units(level, table))
    said = ". ".join(_plain(said) for _, said in passages)
    if _A_FORMULA.search(said):
        return []
    if _A_LOGARITHM.search(said):  # it tells how to get dBm from what the column holds
        found = [statement for statement in found if statement.scaling.unit != "dBm"]
    is_scaled = _A_FACTOR.search(said) or _SCALE_COLUMN.among(c.words[-1] for c in table.columns)
    weakest = Strength.EXAMPLE if is_scaled and not has_point(level) else Strength.UNIT_ALONE
    plainest = max([weakest, *(statement.strength for statement in found)])
    return [statement for statement in found if statement.strength == plainest]


def has_point(level: Level) -> bool:
    """Whether the device sends decimals, as text or as a float, and so needs no scale."""
    return level.column.object.kind != "number" and any(map(_is_decimal, level.lanes.values()))


def described(level: Level) -> Iterator[Passage]:
    """The sentences about a level, in its own description and its types'."""
    for definition in level.column.definitions:
        parts = sentences(definition.description)
        if level.label:  # the description is of all the column's quantities
            own = [part for part in parts if level.label.lower() in part.lower()]
            parts = own or [part for part in parts if "power" in part.lower()]
        yield from ((definition.name, part) for part in parts)


def _is_decimal(cell: Value) -> bool:
    found = values.number(cell)
    return found is not None and (found[0] % 1 != 0 or "." in text(cell))


def _passages(level: Level) -> Iterator[Passage]:
    column = level.column
    yield from ((f"{d.name}, UNITS", d.units) for d in column.definitions if d.units)
    yield from described(level)
    yield "Its name", " ".join(words_of(level.label) or column.words)
    for syntax in column.object.syntaxes:
        yield f"{column.object.name}, SYNTAX", " ".join(words_of(syntax))


def _fraction(places: int) -> str:
    return f"{10**-places:.{places}f}"


@lru_cache(maxsize=2000)
def _plain(said: str) -> str:
    said = said.lower()
    for pattern, spelling in _SPELLINGS.items():
        said = re.sub(pattern, spelling, said)
    return " ".join(said.split())


def _units(*said: str) -> list[Unit]:
    """Those that stand alone. One that follows a number is of a limit or of an example."""
    plain = (re.sub(rf"(?<![\d.])(?!1 ?[a-z]|10+ ?\*)[\d.]+ ?{_UNIT}", "", _plain(s)) for s in said)
    return [_UNITS[unit] for unit in dict.fromkeys(re.findall(_UNIT, " ".join(plain)))]


def _statement(unit: Unit, scale: float, strength: Strength, passage: Passage) -> Statement:
    scaling = Scaling(unit=unit, scale=float(f"{scale:.0e}"))
    return Statement(scaling, strength, Reason(f"It counts {formula(scaling)}", *passage))


def _in_prose(passages: list[Passage]) -> Iterator[Statement]:
    anywhere = _units(*(said for _, said in passages))
    for passage in passages:
        plain = _plain(passage[1])
        steps = [m for m in _STEP.finditer(plain) if not _NOT_THE_STEP.search(plain, 0, m.start())]
        for step in steps:
            unit, scale = _UNITS.get(step[3], "dBm"), float(step[1] or step[2])
            scale = min(scale, 1 / scale) if unit == "dBm" else scale  # none counts tens of dB
            yield _statement(unit, scale, Strength.STEP, passage)
        factors = [m[1] or m[2] or m[3] for m in _FACTOR.finditer(plain) if not steps]
        for factor in map(float, factors or _LONE_FRACTION.findall(plain)):
            # Whether it says to multiply or to divide, the device's whole number is the larger.
            for unit in _units(plain) or anywhere:
                yield _statement(unit, min(factor, 1 / factor), Strength.STEP, passage)
        raws = re.findall(rf"({_AMOUNT})(?![\w]|\.\d)", _POWERS.sub("", plain))
        yield from _by_example([float(raw) for raw in raws if "." not in raw], passage)
        yield from (_statement(unit, 1, Strength.UNIT_ALONE, passage) for unit in _units(plain))


def _by_example(raws: list[float], passage: Passage) -> Iterator[Statement]:
    """A raw value beside a power with the same digits: `-153 means -15.3 dBm`."""
    for *amounts, unit in _POWERS.findall(_plain(passage[1]))[:10]:
        for amount, raw in ((float(a), raw) for a in amounts if a for raw in raws[:10] if raw):
            decades = math.log10(raw / amount) if raw * amount > 0 else 0
            is_telling = not math.log10(abs(raw)).is_integer()  # 1000 may be anything
            if is_telling and 0.5 < decades < 7 and math.isclose(decades, round(decades)):
                yield _statement(_UNITS[unit], amount / raw, Strength.EXAMPLE, passage)


def _in_syntax(level: Level, passages: list[Passage]) -> Iterator[Statement]:
    """A range whose ends the description gives as powers, or a display hint such as `d-2`."""
    for definition in level.column.definitions:
        for passage in passages:
            yield from _by_example([*definition.limits], passage)
        if hint := re.fullmatch(r"d-([1-6])", definition.hint):
            passage = f"{definition.name}, DISPLAY-HINT", definition.hint
            for unit in {found.scaling.unit for found in _in_prose(passages)}:
                yield _statement(unit or "dBm", 10 ** -int(hint[1]), Strength.STEP, passage)


def _in_rows(level: Level, table: FilledTable) -> Iterator[Statement]:
    """What a column of units says in the level's rows."""
    for column in table.columns:
        if _gives_unit(column.words, level):
            cells = (column.cells[row] for row in level.cells if row in column.cells)
            for cell in dict.fromkeys(c if isinstance(c, int) else text(c) for c in cells):
                said = column.object.labels.get(cell, "") if isinstance(cell, int) else cell[:100]
                yield from _in_cell(column.object, cell, said)


def _listed_units(level: Level, table: FilledTable) -> Iterator[Statement]:
    """Each unit that a column of units may name, where the recording lacks that column.

    The list is complete, so all are weighed alike, and one is taken only if the others are refuted.
    """
    recorded = {column.object for column in table.columns}
    for column in table.defined if level.label else ():
        if column not in recorded and _gives_unit(words_of(column.name)[-1:], level):
            for cell, said in column.labels.items():
                yield from (
                    replace(s, strength=Strength.STEP) for s in _in_cell(column, cell, said)
                )


def _gives_unit(words: tuple[str, ...], level: Level) -> bool:
    is_its_own = bool(level.label) or set(words[:-1]) <= {*level.column.words, "power"}
    return words[-1:] in (("unit",), ("units",)) and is_its_own


def _in_cell(column: MibObject, cell: int | str, said: str) -> Iterator[Statement]:
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", said)
    for found in _in_prose([(column.name, spaced)]):
        yield replace(found, column=column.number, cell=cell)
