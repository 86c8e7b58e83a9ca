"""Which columns hold the light that a port sends or receives now."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from drivers.snmp import values
from drivers.snmp.from_mib.filled import Filled, FilledTable
from drivers.snmp.from_mib.words import Reason, Words, opening, words_of
from drivers.snmp.mib import MibObject
from drivers.snmp.profile import Condition, Scaling
from drivers.snmp.walk import Value, text

_NAMED = {
    "rx_dbm": Words("rx rcv* recv* receiv* reciev* opr"),
    "tx_dbm": Words("tx xmit* xmt transmit* launch* sent send*"),
}
_IMPLIED = {
    "rx_dbm": Words("in input incoming ingress pin iop"),
    "tx_dbm": Words("out output outgoing egress pout oop"),
}
_UNIT = Words("dbm mw uw nw watt* milli* micro* centi deci")
_POWER = Words("power* pwr pow pw level* lvl lev dbm light opr")
_VALUE = Words("value val result reading current cur curr measure* actual data now realtime")
_FILLER = Words("optic* opt laser signal mon* stat* info diag* ddm* dom float str* int* text")
# A limit, a setting, a statistic, a verdict, or some other quantity.
_NOT_A_LEVEL = Words(
    "thr* th thd thld ths high* low* hi lo min minim* minor max* upper lower top bottom warn* wrn"
    " alarm* alm* alrm crit* major limit* lim range margin sensitiv* overload* tca los degrad*"
    " fail* cfg conf* set setpoint setting* target* desired provis* admin* expected nominal requ*"
    " wanted default ref* baseline initial offset cal calib* slope coef* adjust* ctrl control"
    " enabl* mode peak hist* prev* interval day daily hour* delta diff* deviation change* time*"
    " count* cnt flag* type unit* scale precision index idx support* valid* capab* class trap* loss"
    " att atten* gain tilt ripple pump* noise osnr snr bias volt* temp* consum* supply remote far"
    " peer partner neighbo* oma var variance sign frac* int*part dec*part install* commission*"
    " floor stored saved rated factory"
)
# Where they end the name. A status that has a unit is a reading, though.
_VERDICT = Words("ok h l from to")
_STATUS = Words("status state stat sts condition")
_AVERAGE = Words("avg aver* mean")
_SAYS_NOT_A_LEVEL = Words(
    "threshold* maximum minimum highest lowest limit* alarm* warning* configured desired target"
    " provisioned expected remote far-end varia* adjustable volt* temperature* consum*"
)
_END_OF_SUBJECT = re.compile(r"[,(]| (?:if|with|before|from|sent to|of the (?=configured port))\b")
# Of the far end, of another time, of the data sheet, or a limit; anywhere in the first sentence.
_NOT_HERE_AND_NOW = re.compile(
    r"\b(?:for|of|at|by) the (?:remote|far|peer|(?:link )?partner|neighbo|opposite|other end)"
    r"|commission|installation|was installed|\blast (?:good|valid|known)|data ?sheet"
    r"|\b(?:under|below|above|beyond) which"
)
_NOT_MEASURED = re.compile(r"\b(?:it|this|value) is not (?:a )?measure\w*(?: value)?(?:\.|$)")
_MEASURED = Words("measured monitored")
_MAX_NAME = 100
_READING = Words("value val reading")
_ROW_NAME = Words("name descr* desc label")
_OPTICAL = Words(
    "optic* opt [qcx]?sfp* xfp* cfp* gbic sff fib(?:er|re)* laser* transceiver* xcvr* ddm* dom dmi"
    " [egx]?pon onu ont olt edfa [cd]?wdm light lambda wavelength* bias pluggable* stm sdh sonet"
    " otn och osc ots oms transponder*"
)
_NOT_OPTICAL = Words(
    "rf radio* rssi rsl antenna* wlan wifi wireless microwave odu lte gsm cellular modem tuner"
    " poe pse peth psu ups batter* rectifier* inverter* outlet* [asvx]?h?dsl* docsis dbmv dbuv"
)


@dataclass(eq=False)
class Level:
    """A column's cells that hold one direction's power, and what has been made of them so far.

    Where the column holds several quantities, `label` names this one, and `index` or `where` picks
    its rows. `scaling` stays None while the scale is not known, and `doubt` says why.
    """

    column: Filled
    quantity: str
    cells: dict[str, Value]
    reasons: list[Reason]
    label: str = ""
    index: str = "*"
    where: Condition | None = None
    scaling: Scaling | None = None
    doubt: str = ""
    is_confirmed: bool = False
    words: tuple[str, ...] = ()

    @cached_property
    def lanes(self) -> dict[tuple[str, int], Value]:
        """Each value by its index and its place in the cell, which may list one for each lane."""
        listed = ((row, values.lanes(cell)) for row, cell in self.cells.items())
        return {(row, at): lane for row, lanes in listed for at, lane in enumerate(lanes)}

    @cached_property
    def distinction(self) -> tuple[str, ...]:
        """The words that may set it apart from another level of its port, such as `lane 2`."""
        known = (*_NAMED.values(), *_IMPLIED.values(), _UNIT, _POWER, _VALUE, _FILLER)
        return tuple(word for word in self.words if not any(word in words for words in known))


def find_levels(table: FilledTable) -> list[Level]:
    """The levels that the table has. An average or a status serves where nothing better does."""
    if not table.is_of_the_present:
        return []
    found: list[Level] = []
    for column in (column for column in table.columns if _holds_numbers(column.object)):
        own = list(_levels_in(column, table)) if _is_light(column, table) else []
        found += own or _in_named_rows(column, table)
    if any(map(_is_seen_from_the_fiber, table.columns)):
        found = [level for level in found if _NAMED[level.quantity].among(level.words)]
    # Received light cannot be set, so where that is writable the MIB's access means nothing.
    if not any(level.column.is_writable for level in found if level.quantity == "rx_dbm"):
        found = [level for level in found if not _is_a_setting(level.column)]
    second = [x for x in found if _AVERAGE.among(x.words) or _STATUS.among(x.words[-1:])]
    direct = {level.quantity for level in found if level not in second}
    return [level for level in found if level.quantity not in direct or level not in second]


def _is_seen_from_the_fiber(column: Filled) -> bool:
    """Whether it is an input that is said to be sent, or an output that is said to be received."""
    said = words_of(opening(column.description))
    implied, named, described = (
        {quantity for quantity, known in kind.items() if known.among(words)}
        for kind, words in ((_IMPLIED, column.words), (_NAMED, column.words), (_NAMED, said))
    )
    is_a_level = _POWER.among(column.words) and not _is_ruled_out(column.words)
    return is_a_level and not named and len(implied) == len(described) == 1 and implied != described


def _is_a_setting(column: Filled) -> bool:
    return column.is_writable and not _MEASURED.among(words_of(column.description)[:3])


def _holds_numbers(column: MibObject) -> bool:
    """A few named values may be marks for no light; those of an enumeration are small."""
    is_enumeration = any(0 < number < 20 for number in column.labels)
    return column.kind in ("number", "text", None) and not is_enumeration


def _is_light(column: Filled, table: FilledTable) -> bool:
    """Radios, DSL lines and power supplies have an Rx, a Tx or an output power too."""
    name = words_of(column.object.name)
    if _NOT_OPTICAL.among(column.words):
        return False
    if _OPTICAL.among(name) or _OPTICAL.occur_in(column.description):
        return True
    if _NOT_OPTICAL.among(name) or _NOT_OPTICAL.occur_in(column.description):
        return False
    said = f"{column.object.name} {column.object.definition.units} {column.description}".lower()
    is_in_dbm = "dbm" in said or any("dbm" in name.lower() for name in column.object.syntaxes)
    labels = [label for _, part in table.index if part for label in part.labels.values()]
    context = " ".join([table.context, *(word for label in labels for word in words_of(label))])
    is_a_signal = is_in_dbm or "rx" in name or "tx" in name
    return _OPTICAL.occur_in(context) or (is_a_signal and not _NOT_OPTICAL.occur_in(context))


def _levels_in(column: Filled, table: FilledTable) -> Iterator[Level]:
    quantity = _quantity(column.object, column.words)
    if quantity and all(_quantity(r, words_of(r.name)[-3:]) == quantity for r in column.rivals):
        reason = column.reason(f"It is {quantity}")
        yield Level(column, quantity, column.cells, [reason], words=column.words)
    elif _VALUE.among(column.words) or _POWER.among(column.words):
        yield from _chosen_levels(column, table)


def _quantity(column: MibObject, words: Sequence[str]) -> str | None:
    """`rx_dbm` or `tx_dbm`, from the name or else from the description's first sentence."""
    first = opening(column.definition.description)
    subject = _END_OF_SUBJECT.split(first)[0]
    has_unit = "dbm" in column.definition.units.lower()
    if (
        _is_ruled_out(words, has_unit)
        or _SAYS_NOT_A_LEVEL.occur_in(subject)
        or _NOT_HERE_AND_NOW.search(first)
        or _NOT_MEASURED.search(column.definition.description.lower())
    ):
        return None
    name, said = words_of(column.name), words_of(subject)
    is_power = _POWER.among(words) or _UNIT.among(words)
    is_said_to_be = _POWER.among(said) or has_unit
    if not (is_power or (is_said_to_be and not _NOT_A_LEVEL.among(set(said) - {"unit", "units"}))):
        return None
    for source in (words, name, [word for word in said if word not in ("in", "out")]):
        if directions := _directions(source):
            return directions.pop() if len(directions) == 1 else None
    return None


def _is_ruled_out(words: Sequence[str], has_unit: bool = False) -> bool:
    is_verdict = _VERDICT.among(words[-1:]) or (_STATUS.among(words[-1:]) and not has_unit)
    return is_verdict or _NOT_A_LEVEL.among(words)


def _directions(words: Sequence[str]) -> set[str]:
    following = [*words[1:], ""]
    meant = [w for w, after in zip(words, following, strict=False) if (w, after) != ("in", "dbm")]
    return {q for q in _NAMED if _NAMED[q].among(meant) or _IMPLIED[q].among(meant)}


def _chosen_levels(column: Filled, table: FilledTable) -> Iterator[Level]:
    """Those of a column in which a part of the index, or another column, names the quantity."""
    if _is_ruled_out(column.words) or _directions(column.words):
        return
    for at, (_, part) in enumerate(table.index):
        is_last = at == len(table.index) - 1
        if part and (is_last or table.has_plain_index(column.cells)):
            for number, level in _labelled(column, part):
                place = -1 if is_last else at
                level.index = ".".join(
                    ["*"] * at + [f"{number}"] + ["*"] * len(table.index[at + 1 :])
                )
                level.cells = {
                    row: cell
                    for row, cell in column.cells.items()
                    if row.split(".")[place] == f"{number}"
                }
                if level.cells:
                    yield level
    indexes = {name for name, _ in table.index}
    for other in table.columns:
        if other.object.name not in indexes and other.words[-1] in ("type", "kind", "direction"):
            for number, level in _labelled(column, other.object):
                level.where = Condition(column=other.object.number, values=(number,))
                level.cells = {
                    r: c for r, c in column.cells.items() if other.cells.get(r) == number
                }
                if level.cells:
                    yield level


def _in_named_rows(column: Filled, table: FilledTable) -> Iterator[Level]:
    """Those of a table of sensors of every kind, in which a text such as `Rx power 1` tells."""
    names = next((c for c in table.columns if _ROW_NAME.among(c.words[-1:])), None)
    is_the_value = _READING.among(column.words[-1:]) and not _is_ruled_out(column.words)
    if not (names and is_the_value) or _NOT_OPTICAL.occur_in(table.heading):
        return
    rows: dict[str, dict[str, str]] = {}
    for row, cell in names.cells.items():
        words = words_of(text(cell)[:_MAX_NAME])
        is_light = _OPTICAL.among(words) or "rx" in words or "tx" in words
        is_level = is_light and _POWER.among(words) and row in column.cells
        is_other = _is_ruled_out(words) or _NOT_OPTICAL.among(words)
        if is_level and not is_other and len(directions := _directions(words)) == 1:
            rows.setdefault(directions.pop(), {})[row] = text(cell)
    for quantity, named in rows.items():
        texts = tuple(dict.fromkeys(named.values()))
        cells = {row: column.cells[row] for row in named}
        reason = Reason(f"It is {quantity}", f"The device's {names.object.name}", texts[0])
        where = Condition(column=names.object.number, values=texts)
        yield Level(column, quantity, cells, [reason], texts[0], where=where)


def _labelled(column: Filled, chooser: MibObject) -> Iterator[tuple[int, Level]]:
    """A level, as yet with no cells, for each of the chooser's values that means a power."""
    labels = {number: words_of(label) for number, label in chooser.labels.items()}
    common = set.intersection(*map(set, labels.values())) if len(labels) > 2 else set()
    for number, label in labels.items():
        words = tuple(word for word in label if word not in common)
        is_power = _POWER.among((*label, *column.words)) or words[-2:] == ("tx", "output")
        if is_power and not _is_ruled_out(words) and len(directions := _directions(words)) == 1:
            quantity, name = directions.pop(), chooser.labels[number]
            reason = Reason(f"It is {quantity}", chooser.name, f"{name}({number})")
            yield number, Level(column, quantity, {}, [reason], name, words=words)
