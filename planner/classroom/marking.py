"""Marking one answer: reading it as the student wrote it, and naming the slip in a wrong one."""

import math
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from planner import units
from planner.cables.line import DB_PER_NEPER
from planner.classroom.formulas import unit_signs
from planner.classroom.working import Question
from planner.errors import InputError

Status = Literal["right", "wrong", "missing", "unreadable"]
# What answers are given in, beyond the units of a network file. Units are folded to lower case,
# and siemens need no family: their prefixes convert as those of seconds do.
_FAMILIES: tuple[dict[str, float], ...] = (
    {"h": 1, "mh": 1e-3, "uh": 1e-6, "nh": 1e-9},
    {"f": 1, "uf": 1e-6, "nf": 1e-9, "pf": 1e-12},
    {"ohm": 1, "ohms": 1, "kohm": 1e3},
    {"db": 1, "np": DB_PER_NEPER, "mnp": DB_PER_NEPER / 1000},
    {"deg": 1, "°": 1, "degrees": 1, "rad": math.degrees(1), "mrad": math.degrees(1e-3)},
    {"kb": 1e3, "kbit": 1e3, "mb": 1e6, "mbit": 1e6},
    {"km": 1e3, "100m": 100},
    {"vc-12": 1, "vc12": 1, "vc-12s": 1},
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_TIMES_TEN = re.compile(r"\s*[x×*·]\s*10(?:\^\(?([-−+]?\d+)\)?|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_SLIP_WITHIN = 0.02


class Mark(NamedTuple):
    """What was written, how it was judged, and a remark for the student."""

    written: str
    status: Status
    remark: str = ""


def is_right(question: Question, answer: float | str) -> bool:
    """Whether `answer`, in the question's unit, earns the mark."""
    if isinstance(question.answer, str) or isinstance(answer, str):
        return answer == question.answer
    return abs(answer - question.answer) <= question.tolerance + 1e-9 * abs(question.answer)


def mark(
    question: Question,
    cell: str | float | None,
    unit: str | None = None,
    decimal: str | None = None,
) -> Mark:
    """Mark a cell. `unit` is its column's, and `decimal` the mark that this student uses."""
    written = f"{cell:.15g}" if isinstance(cell, float) else (cell or "").strip()
    if written in ("", "-", "–", "—"):
        return Mark(written, "missing", "no answer")
    try:
        readings: list[float] | list[str]
        if isinstance(question.answer, str):
            readings = [_choice(question, written)]
        else:
            readings = _numbers(written, question.unit, unit, "." if cell != str(cell) else decimal)
    except InputError as error:
        return Mark(written, "unreadable", str(error))
    if any(is_right(question, reading) for reading in readings):
        return Mark(written, "right")
    return Mark(written, "wrong", _slip(question, readings[0]))


def bare(text: str) -> str:
    """Its letters and digits, so that `A to B`, `a-b` and `A→B` are one."""
    return re.sub(r" to |[\W_]", "", text.casefold())


def _choice(question: Question, written: str) -> str:
    for choice in question.choices:
        if bare(choice) == bare(written):
            return choice
    raise InputError(f"'{written[:40]}' is none of: {', '.join(question.choices)}")


def _numbers(written: str, unit: str, column_unit: str | None, decimal: str | None) -> list[float]:
    """The value in `unit`. `213,274` is a decimal, but also 213274 unless commas are `decimal`."""
    if _DATE.match(written):
        raise InputError("the spreadsheet turned this into a date; type it with its unit")
    text = written.rpartition("=")[2].strip().lstrip("≈~")
    text = _TIMES_TEN.sub(lambda m: f"e{(m[1] or m[2]).translate(_SUPERSCRIPTS)}", text)
    text = re.sub(r"(?i)(?<=hz) +(?=km)", "*", text)  # GHz km
    separator = "," if "," in text else "."
    value, own_unit = units.split(text, separator)
    values = [value]
    if re.match(r"[1-9]\d{0,2}[.,]\d{3}(?![\d.,])", text) and separator != (decimal or "."):
        values.append(value * 1000)
    scale = _factor(own_unit or column_unit or unit, unit)
    if scale is None:
        expected = f"cannot be read as {unit_signs(unit)}" if unit else "should be a plain number"
        what = f"'{written[:40]}'" if own_unit else f"the column's unit '{column_unit}'"
        raise InputError(f"{what} {expected}")
    return [value * scale for value in values]


def _factor(unit: str, target: str) -> float | None:
    """As `units.factor`, but part by part, so that µH/m is read as mH/km."""
    if whole := units.factor(unit, target):
        return whole
    ours, theirs = (
        [re.findall(r"[^*·⋅×()]+", side) for side in folded.split("/", 1)]
        for _, folded in (units.split(f"1 {name}") for name in (unit, target or "-"))
    )
    if list(map(len, ours)) != list(map(len, theirs)):
        return None
    scale = 1.0
    for power, own_side, their_side in zip((1, -1), ours, theirs, strict=False):
        for own, their in zip(own_side, their_side, strict=True):
            family = next((f for f in _FAMILIES if own in f and their in f), None)
            part = family[own] / family[their] if family else units.factor(own, their)
            if part is None:
                return None
            scale *= part**power
    return scale


def _slip(question: Question, value: float | str) -> str:
    if isinstance(question.answer, str) or isinstance(value, str) or not question.answer:
        return ""
    within = max(
        question.tolerance / abs(question.answer), _SLIP_WITHIN if question.tolerance else 0
    )
    slips = [*question.slips, *_usual_slips(question.answer, question.unit)]
    if within > 0.25:  # an answer near 0: any small number would pass for a slip
        return ""
    near = (cause for wrong, cause in slips if abs(value - wrong) <= abs(wrong) * within + 1e-15)
    return next(near, "")


def _usual_slips(answer: float, unit: str) -> Iterator[tuple[float, str]]:
    for factor in (10**3, 10**6, 10**9):
        yield answer * factor, f"a factor of {factor:,} too large: check the units"
        yield answer / factor, f"a factor of {factor:,} too small: check the units"
    if unit in ("dB", "dB/km"):
        yield answer / DB_PER_NEPER, "that is in nepers, not decibels: 1 Np = 8.69 dB"
        yield answer * DB_PER_NEPER, "decibels were taken for nepers and converted again"
    if unit == "deg":
        yield math.radians(answer), "that is in radians, not degrees"
    yield -answer, "the sign is wrong"
