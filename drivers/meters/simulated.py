"""The five meters as their wire protocols show them, with no I/O.

They are written apart from the drivers' YAML, so that each checks the other. Each starts as a
meter may be found on a bench: on 850 nm, and in relative mode or the wrong unit. Their ranges and
identities are made up.
"""

import math
import re
import struct
from abc import ABC, abstractmethod
from collections.abc import Callable

from drivers.meters.fhp2 import FRAME_BYTES, WAVELENGTHS_NM

Light = Callable[[float], float | None]
"""The power in dBm that reaches a meter set to a wavelength in nm; None for no light."""

_RANGE_NM = (800, 1700)
_MAX_W = 0.1
_RELATIVE_DB = 7.0  # how far off a reading is while the meter is in relative mode
_MAX_COMMAND_BYTES = 1024


class SimulatedMeter(ABC):
    def __init__(self, light: Light) -> None:
        self._light = light
        self._nm = 850.0

    @abstractmethod
    def feed(self, received: bytes) -> tuple[bytes, bytes]:
        """The replies to the whole commands in `received`, and the unfinished rest of it."""

    def _watts(self) -> float:
        power_dbm = self._light(self._nm)
        return 0.0 if power_dbm is None else 10 ** (min(power_dbm, 100) / 10) / 1000

    def _tune(self, nm: str) -> bool:
        if taken := _RANGE_NM[0] <= float(nm) <= _RANGE_NM[1]:
            self._nm = float(nm)
        return taken


def _dbm(watts: float) -> float:
    return 10 * math.log10(watts * 1000) if watts > 0 else -200.0


class _Lines(SimulatedMeter):
    command_end = reply_end = b"\n"
    echo = False

    def feed(self, received: bytes) -> tuple[bytes, bytes]:
        *commands, rest = received.split(self.command_end)
        replies = b""
        for command in commands:
            if self.echo:
                replies += command + self.reply_end
            reply = self._answer(command.decode("latin-1").strip().upper())
            if reply is not None:
                replies += reply.encode() + self.reply_end
            if self.echo:
                replies += b">"
        return replies, rest[-_MAX_COMMAND_BYTES:]

    @abstractmethod
    def _answer(self, command: str) -> str | None: ...


class ThorlabsPm101(_Lines):
    _unit = "DBM"
    _relative = True
    _errors = 0

    def _answer(self, command: str) -> str | None:
        match command.split():
            case ["*IDN?"]:
                return "Thorlabs,PM101,SIMULATED,0"
            case ["SENS:CORR:WAV", nm] if re.fullmatch(r"\d+(\.\d*)?", nm, re.ASCII):
                self._tune(nm)
            case ["SENS:CORR:WAV?"]:
                return f"{self._nm:.6E}"
            case ["SENS:POW:REF:STAT", "0" | "1" as state]:
                self._relative = state == "1"
            case ["SENS:POW:UNIT", "W" | "DBM" as unit]:
                self._unit = unit
            case ["SENS:POW:UNIT?"]:
                return self._unit
            case ["MEAS:POW?"]:
                if (watts := self._watts()) > _MAX_W:
                    return "INFINITY"
                watts *= 10 ** (self._relative * _RELATIVE_DB / 10)
                return f"{watts if self._unit == 'W' else _dbm(watts):.6E}"
            case ["SYST:ERR?"] if self._errors:
                self._errors -= 1
                return '-113,"Undefined header"'
            case ["SYST:ERR?"]:
                return '0,"No error"'
            case _:
                self._errors = min(self._errors + 1, 10)
        return None


class Newport1830C(_Lines):
    _unit = "3"
    _running = False
    _status = 0
    _shown_w = 0.0

    def _answer(self, command: str) -> str | None:
        match command[:1], command[1:]:
            case "E", "0" | "1" as state:
                self.echo = state == "1"
            case "W", "?":
                return f"{self._nm:.0f}"
            case "W", nm if nm.isdecimal():
                self._status |= 0 if self._tune(nm) else 1
            case "U", "?":
                return self._unit
            case "U", "1" | "2" | "3" | "4" as unit:
                self._unit = unit
            case "G", "0" | "1" as state:
                self._running = state == "1"
            case "C", "":
                self._status = 0
            case "Q", "?":
                self._update()
                return str(self._status)
            case "D", "?":
                if not self._status & 128:
                    self._update()
                self._status &= ~128
                return f"{self._shown_w if self._unit == '1' else _dbm(self._shown_w):+.4E}"
            case _:
                self._status |= 2
        return None

    def _update(self) -> None:
        if self._running:
            self._shown_w = self._watts()
            self._status |= 128 | (8 if self._shown_w > _MAX_W else 0)


class Newport1936R(_Lines):
    command_end, reply_end = b"\r", b"\r\n"
    echo = True
    _unit = "6"
    _error = 0

    def _answer(self, command: str) -> str | None:
        match command.split():
            case ["ECHO", "0" | "1" as state]:
                self.echo = state == "1"
            case ["ECHO?"]:
                return f"{self.echo:d}"
            case ["*IDN?"]:
                return "NEWPORT 1936-R SIMULATED"
            case ["PM:L", nm] if nm.isdecimal():
                self._tune(nm)
            case ["PM:L?"]:
                return f"{self._nm:.0f}"
            case ["PM:UNITS", unit] if unit.isdecimal():
                self._unit = unit
            case ["PM:UNITS?"]:
                return self._unit
            case ["PM:PWS?" | "PM:P?" as query]:
                watts = self._watts() or -1.3e-11  # in the dark, the zero offset shows
                power = f"{watts if self._unit == '2' else _dbm(watts):.6E}"
                status = 0x138 | (watts > _MAX_W)
                return power if query == "PM:P?" else f"{power}, {status:X}, 0.000000E+000, 170"
            case ["ERR?"]:
                error, self._error = self._error, 0
                return str(error)
            case _:
                self._error = 1
        return None


class Keysight816x(_Lines):
    """A mainframe with its sensor in slot 1."""

    _unit = "1"
    _relative = True

    def _answer(self, command: str) -> str | None:
        match command.split():
            case ["SENS1:POW:WAV", nm] if re.fullmatch(r"\d+(\.\d*)?NM", nm, re.ASCII):
                self._tune(nm.removesuffix("NM"))
            case ["SENS1:POW:WAV?"]:
                return f"{self._nm * 1e-9:+.8E}"
            case ["SENS1:POW:REF:STAT", "0" | "1" as state]:
                self._relative = state == "1"
            case ["SENS1:POW:UNIT", "0" | "1" as unit]:
                self._unit = unit
            case ["SENS1:POW:UNIT?"]:
                return f"+{self._unit}"
            case ["READ1:POW?"]:
                if (watts := self._watts()) > _MAX_W:
                    return "+3.40282300E+038"
                watts *= 10 ** (self._relative * _RELATIVE_DB / 10)
                return f"{_dbm(watts) if self._unit == '0' else watts:+.8E}"
        return None


class Fhp2(SimulatedMeter):
    _mode = 1

    def feed(self, received: bytes) -> tuple[bytes, bytes]:
        replies = b""
        while 0 <= (start := received.find(0xAA)) <= len(received) - FRAME_BYTES:
            replies += self._answer(received[start : start + FRAME_BYTES])
            received = received[start + FRAME_BYTES :]
        return replies, received[start:] if start >= 0 else b""

    def _answer(self, frame: bytes) -> bytes:
        match list(frame[1:5]):
            case [0x02, 0x01, 0x01, index] if index < len(WAVELENGTHS_NM):
                self._nm = WAVELENGTHS_NM[index]
            case [0x02, 0x02, 0x01, mode]:
                self._mode = mode
            case [0x01, 0x80, *_]:
                watts = self._watts()
                value = _dbm(watts) if self._mode else watts * 1e6
                index, battery = WAVELENGTHS_NM.index(round(self._nm)), 3
                return struct.pack("<3s2xfBBBx", frame, value, self._mode, index, battery)
            case _:
                return b""
        return b"\xaa\x02".ljust(FRAME_BYTES, b"\0")


SIMULATED: dict[str, type[SimulatedMeter]] = {
    "thorlabs-pm101": ThorlabsPm101,
    "newport-1830c": Newport1830C,
    "newport-1936r": Newport1936R,
    "keysight-816x": Keysight816x,
    "fhp2": Fhp2,
}
