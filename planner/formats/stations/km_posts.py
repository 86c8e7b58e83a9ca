"""A position along a line, as railways write it.

| Written | Is | As in |
|---|---|---|
| `12+345`, `000-142` | km and meters, the second before the zero post | SNCF's list of stations |
| `172,9 + 16`, `-0,4 + -66` | a hectometer post, and the meters past it | DB's Betriebsstellen |
| `22m 34ch`, `86M 0007y` | miles, and chains or yards | British mileages |
| `1234+56`, in feet | hundreds of feet, and feet | American stationing |
"""

import re
from dataclasses import replace
from typing import NamedTuple

from drivers.units import convert, fold
from planner.formats.table import InputTable, Row
from planner.inputs import units
from planner.inputs.errors import InputError
from planner.inputs.notes import note

# What `--posts` may say of a km column. In miles.chains, 22.34 is 22 miles and 34 chains.
NOTATIONS = ("km", "m", "miles", "miles.chains", "feet")
_PARTS_OF_A_MILE = {"ch": 80, "yd": 1760, "ft": 5280}
_NUMBER = r"\d{1,9}(?:[.,]\d{1,9})?"
_UNITS_OF_LABELS = {"km": "km", "км": "km", "pk": "km", "mp": "mi", "sta": "ft"}
_LABEL = re.compile(rf"({'|'.join(_UNITS_OF_LABELS)})\.? ?(?=[-\d])")
_POST_AND_OFFSET = re.compile(rf"(-?{_NUMBER}) ?(\+ ?-?|-)({_NUMBER})", re.ASCII)
_MILES_AND_PARTS = re.compile(
    rf"(-?)(\d{{1,5}}) ?(?:m|mi|miles?)\.?,? ?({_NUMBER}) ?"
    r"(?:(?P<ch>c|chs?|chains?)|(?P<yd>y|yds?|yards?)|(?P<ft>ft|feet|'))\.?",
    re.ASCII,
)
_MILES_DOT_CHAINS = re.compile(r"(-?)(\d{1,5})(?:[.,:](\d\d?))?", re.ASCII)


class KmPost(NamedTuple):
    """`in_overlength`: it lies 100 m or more past a hectometer post, so the posts jump there."""

    km: float
    in_overlength: bool = False


def in_notation(table: InputTable, notation: str | None) -> InputTable:
    """The table with its km column in that notation's unit, whatever the header says."""
    if not notation:
        return table
    unit, stated = notation.removesuffix(".chains"), table.units.get("km")
    if stated and units.factor(stated, unit) != 1:
        cause = f"the km posts are read in {notation}, as --posts says, and not in {stated}"
        note(table.problem(None, cause))
    return replace(table, units={**table.units, "km": unit})


def read_post(table: InputTable, row: Row, notation: str | None = None) -> KmPost | None:
    """The row's position; None where it is blank. `notation` is what `in_notation` was given."""
    if (written := row.text("km")) is None:
        return None
    text, unit = " ".join(fold(written).split()), table.units["km"]
    if label := _LABEL.match(text):
        text, unit = text[label.end() :], _UNITS_OF_LABELS[label[1]]
    if found := _POST_AND_OFFSET.fullmatch(text):
        return _post_and_offset(found, unit, is_stated=bool(notation))
    if found := _MILES_AND_PARTS.fullmatch(text):
        return _miles(written, found[1], found[2], _decimal(found[3]), str(found.lastgroup))
    if notation == "miles.chains":
        if not (found := _MILES_DOT_CHAINS.fullmatch(text)):
            raise InputError(f"'{written[:40]}' is not miles.chains, such as 22.34")
        chains = int((found[3] or "").ljust(2, "0"))  # a spreadsheet shows 22.30 as 22.3
        return _miles(written, found[1], found[2], chains, "ch")
    if not unit and re.fullmatch(r"[-\d\s.,]+", text):
        raise InputError(
            f"'{written[:40]}' has no unit; put one in the header, as in (km), "
            f"or give --posts with one of {', '.join(NOTATIONS)}"
        )
    cell = f"{text} {unit}" if label and text[-1].isdigit() else row.cells["km"]
    km = table.number(Row(row.number, {"km": cell}), "km") or 0
    for key, part in (("chains", "ch"), ("yards", "yd")):  # in columns of their own
        if parts := table.number(row, key):
            if units.factor(unit or "", "mi") != 1 or not re.fullmatch(r"-?\d+", text):
                raise InputError(f"{key} go with whole miles, and '{written[:40]}' is not that")
            km += _miles(f"{parts:g} {key}", "-" * (text[0] == "-"), "0", parts, part).km
    return KmPost(round(km, 6))


def _decimal(digits: str) -> float:
    return float(digits.replace(",", "."))


def _post_and_offset(found: re.Match[str], unit: str | None, is_stated: bool) -> KmPost:
    written, post, sign, offset = found[0], found[1], found[2], found[3]
    digits, has_hectometers = len(re.split("[.,]", offset)[0]), not post.lstrip("-").isdigit()
    # In -0+142 the sign is the whole figure's, and DB repeats it before the meters.
    past = _decimal(offset) * (-1 if "-" in sign or post.startswith("-") else 1)
    if unit and units.factor(unit, "ft") == 1:
        if digits == 2 and not has_hectometers and sign != "-":
            return KmPost(round(convert(100 * _decimal(post) + past, "ft", "km"), 6))
        raise InputError(f"'{written}' is not hundreds of feet and feet, such as 1234+56")
    if unit and units.factor(unit, "km") not in (1, 0.001):
        raise InputError(f"'{written}' cannot be read in {unit}; write 22m 34ch, or a plain number")
    if sign == "-" and (_decimal(post) or digits != 3):
        raise InputError(f"'{written}' may be a range; write one km post, such as 12+345")
    if digits < 3 and not (has_hectometers or is_stated):
        raise InputError(
            f"'{written}' may be km and meters, or hundreds of feet and feet; "
            "give --posts km or --posts feet"
        )
    longest_m = 100 if has_hectometers else 1000
    return KmPost(round(_decimal(post) + past / 1000, 6), abs(past) >= longest_m)


def _miles(written: str, sign: str, miles: str, parts: float, unit: str) -> KmPost:
    if parts >= _PARTS_OF_A_MILE[unit]:
        raise InputError(f"'{written}' cannot be: a mile has {_PARTS_OF_A_MILE[unit]} {unit}")
    km = convert(int(miles) + parts / _PARTS_OF_A_MILE[unit], "mi", "km")
    return KmPost(round(-km if sign else km, 6))
