"""The YAML description of a line-based meter: the same for a user's meter as for ours."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from drivers.datafile import Data

_PLACEHOLDER = re.compile(r"\{(\w*)\}")
_NUMBER = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?"
_IN_COMMANDS = ("nm", "um", "code", "slot")
_IN_REPLIES = {
    "power": rf"{_NUMBER}|[+-]?(?:INFINITY|INF|NAN)",
    "status": r"\+?[0-9A-F]{1,8}",
    "nm": _NUMBER,
    "um": _NUMBER,
    "m": _NUMBER,
    "code": r"\w+",
    "number": _NUMBER,
    "text": ".*",
}
_IGNORED = ("number", "text")
WAVELENGTH_FIELDS = frozenset({"nm", "um", "m", "code"})

Mask = Annotated[int, Field(ge=0)]
LineEnd = Literal["LF", "CR", "CRLF"]


class Step(Data):
    """A command, and the forms that its reply may take: none, if it has no reply."""

    send: str
    reply: tuple[str, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _bare_command(cls, step: Any) -> Any:
        return {"send": step} if isinstance(step, str) else step

    @field_validator("send")
    @classmethod
    def _check_command(cls, command: str) -> str:
        _check_template(command, _IN_COMMANDS)
        return command

    @field_validator("reply", mode="before")
    @classmethod
    def _one_form(cls, reply: Any) -> Any:
        if isinstance(reply, dict | bool):
            raise ValueError('put the reply in quotes, as in reply: "{power}"')
        return reply if isinstance(reply, list | tuple) else [reply]

    @field_validator("reply")
    @classmethod
    def _check_forms(cls, forms: tuple[str, ...]) -> tuple[str, ...]:
        for form in forms:
            _check_template(form, tuple(_IN_REPLIES))
            names = [name for name in _PLACEHOLDER.findall(form) if name not in _IGNORED]
            if len(names) != len(set(names)) or form.count("{text}") > 1 or "}{" in form:
                raise ValueError(f"'{form}' repeats a field, or has two with nothing between them")
        return forms

    @property
    def fields(self) -> set[str]:
        """The values that every form of the reply gives."""
        found = [set(_PLACEHOLDER.findall(form)) for form in self.reply]
        return set.intersection(*found).difference(_IGNORED) if found else set()

    def match(self, line: str) -> dict[str, str] | None:
        """The fields of `line`, or None unless the whole of it has one of the forms."""
        for form in self.reply:
            if found := re.fullmatch(_pattern(form), line, re.ASCII | re.IGNORECASE):
                return found.groupdict()
        return None


class StatusBits(Data):
    """What the bits of `{status}` mean. Each is a mask: the sum of the bits' values."""

    base: Literal[10, 16] = 10
    error: Mask = 0
    busy: Mask = 0
    over_range: Mask = 0
    fresh: Mask = 0
    detector_present: Mask = 0


class LineModel(Data):
    """A meter that takes commands and gives replies as lines of text."""

    title: str = "Line-based meter"
    note: str = ""
    baud: int = Field(ge=50, le=10_000_000)
    framing: str = Field("8N1", pattern="^[78][NEO][12]$")
    rtscts: bool = False
    command_end: LineEnd = "LF"
    reply_end: LineEnd = "LF"
    unit: Literal["dBm", "W", "mW", "uW", "nW"]
    wavelength_codes: dict[int, str] = Field({})
    start: tuple[Step, ...] = ()
    setup: tuple[Step, ...]
    read: tuple[Step, ...]
    errors: Step | None = None
    status: StatusBits | None = None
    special_replies: dict[str, Literal["dark", "over_range", "absent"]] = Field({})

    @model_validator(mode="after")
    def _check_steps(self) -> Self:
        if sum("power" in step.fields for step in self.read) != 1:
            raise ValueError("exactly one step of read must have {power} in its reply")
        if any("status" in step.fields for step in self.read) != (self.status is not None):
            raise ValueError("{status} in a reply of read, and the key status, go together")
        coded = any(self.sends("code") or "code" in step.fields for step in self.setup + self.read)
        if coded and not self.wavelength_codes:
            raise ValueError("{code} needs wavelength_codes")
        if not (self.verifies_wavelength or any(map(self.sends, WAVELENGTH_FIELDS))):
            raise ValueError("setup must set the wavelength with {nm}, {um} or {code}")
        if self.errors and not self.errors.reply:
            raise ValueError("errors needs the reply that means no error")
        return self

    @property
    def verifies_wavelength(self) -> bool:
        return any(step.fields & WAVELENGTH_FIELDS for step in self.setup + self.read)

    def sends(self, placeholder: str) -> bool:
        steps = self.start + self.setup + self.read
        return any(f"{{{placeholder}}}" in step.send for step in steps)


def fill(command: str, values: dict[str, object]) -> str:
    return _PLACEHOLDER.sub(lambda found: str(values[found[1]]), command)


def _check_template(template: str, allowed: tuple[str, ...]) -> None:
    if not (template.strip() and template.isascii() and template.isprintable()):
        raise ValueError(f"{template!r} must be one line of ASCII text, without its line end")
    rest = _PLACEHOLDER.sub(lambda found: "" if found[1] in allowed else found[0], template)
    if "{" in rest or "}" in rest:
        choices = ", ".join(f"{{{name}}}" for name in allowed)
        raise ValueError(f"'{template}' has an unknown field; choose from {choices}")


def _pattern(form: str) -> str:
    """Commas and spaces in a form stand for one another, and a leading plus is optional."""
    pattern = r"\+?" if form[0].isdigit() else ""
    for index, part in enumerate(_PLACEHOLDER.split(form.strip())):
        if index % 2 == 0:
            pattern += "[, ]+".join(map(re.escape, re.split("[, ]+", part)))
        elif part in _IGNORED:
            pattern += f"(?:{_IN_REPLIES[part]})"
        else:
            pattern += f"(?P<{part}>{_IN_REPLIES[part]})"
    return pattern
