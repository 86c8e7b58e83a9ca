"""Numbers and units as students write them: `4,46·10^-8 F/km`, `470 µH/m`, `6,6 дБ/км`."""

import re

from planner.classroom.formulas import unit_signs
from planner.inputs import units
from planner.inputs.errors import InputError

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_TIMES_TEN = re.compile(r"\s*[x×*·]\s*10(?:\^\(?([-−+]?\d+)\)?|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
_PER = re.compile(r"[ *·⋅]([^\W\d]+)(?:⁻¹|\^?-1)$")  # as in Ω·km⁻¹
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# Russian symbols, and the Latin letters in which they are typed: мкСм, mkSm or mkS. Case tells
# siemens (См) from centimeters (см).
_PREFIXES = {"п": "p", "н": "n", "мк": "u", "м": "m", "": "", "к": "k", "М": "M", "Г": "G"}
_PREFIXES |= {"mk": "u", **{letter: letter for letter in "pnumkMG"}}
_BASES = {
    "m": ("м", "m"),
    "s": ("с", "s", "сек", "sek"),
    "ohm": ("Ом", "ом", "Om", "om", "OM", "omi", "oms", "omu"),
    "H": ("Гн", "Gn", "H"),
    "F": ("Ф", "F"),
    "S": ("См", "Sm", "S"),
    "Hz": ("Гц", "Gc", "Gts"),
    "V": ("В",),
    "A": ("А",),
    "Np": ("Нп",),
    "rad": ("рад",),
    "bit": ("бит",),
}
_IN_LATIN = {
    **{
        prefix + spelling: usual + base
        for prefix, usual in _PREFIXES.items()
        for base, spellings in _BASES.items()
        for spelling in spellings
    },
    **{"дБ": "dB", "дб": "dB", "Дб": "dB", "дБм": "dBm", "град": "deg", "grādi": "deg"},
    **dict.fromkeys(("proc", "procenti", "Prozent", "проц"), "%"),
}
# What the counts are of, in English, Latvian, Russian and German, with any ending.
_COUNTED = re.compile(
    r"(?i)(?<=\d)\s*(re[gģ]en|repeater|регенер|service|pakalpojum|услуг|сервис|dienst|bit|slot"
    r"|(?:isolating )?transform|isolator|трансформ|izolator|übertrager"
    r"|слот|pcs|piece|gab|шт|st[üu]ck|stk)[^\W\d]*(( per |/)tone)?$"
)
_COUNTS = ("", "VC-12")


def numbers(written: str, unit: str, column_unit: str | None, decimal: str | None) -> list[float]:
    """The value in `unit`. `213,274` is a decimal, but also 213274 unless commas are `decimal`."""
    if _DATE.match(written):
        raise InputError("the spreadsheet turned this into a date; type it with its unit")
    text = written.rpartition("=")[2].strip().lstrip("≈~")
    text = re.sub(r"\.(?=/)", "", text.rstrip(" .,;"))  # "rad./km."
    text = _TIMES_TEN.sub(lambda m: f"e{(m[1] or m[2]).translate(_SUPERSCRIPTS)}", text)
    text = _PER.sub(r"/\1", text)
    text = re.sub(r"[^\W\d]+", lambda word: _IN_LATIN.get(word[0], word[0]), text)
    text = re.sub(r"(?i)(?<=hz) +(?=km)", "*", text)  # GHz km
    text = _COUNTED.sub("", text) if unit in _COUNTS else text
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
            part = units.factor(own, their)
            if part is None:
                return None
            scale *= part**power
    return scale
