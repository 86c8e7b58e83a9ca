"""The FHP2, sold also as FOPM-203: binary frames of 13 bytes each way, with no checksum."""

import struct
from dataclasses import dataclass

from drivers.errors import BadInputError
from drivers.meters.meter import Meter, Sample, judge

WAVELENGTHS_NM = (850, 1300, 1310, 1490, 1550, 1625)
FRAME_BYTES = 13

# These are the only frames ever sent. AA 10 and AA 19 would erase the meter's stored records.
_SET_WAVELENGTH = b"\xaa\x02\x01\x01"
_SET_MICROWATTS = b"\xaa\x02\x02\x01\x00"
_READ = b"\xaa\x01\x80"
_ACKNOWLEDGED = b"\xaa\x02"


@dataclass(frozen=True)
class Fhp2Model:
    title: str = "FHP2, FOPM-203"
    baud: int = 9600
    framing: str = "8N1"
    rtscts: bool = False
    note: str = "850, 1300, 1310, 1490, 1550 or 1625 nm only."


class Fhp2(Meter):
    def _prepare(self, nm: int) -> tuple[str, ...]:
        if nm not in WAVELENGTHS_NM:
            choices = ", ".join(map(str, WAVELENGTHS_NM))
            raise BadInputError(f"the FHP2 has no {nm} nm setting; choose from {choices} nm")
        self._exchange(_SET_WAVELENGTH + bytes([WAVELENGTHS_NM.index(nm)]), _ACKNOWLEDGED)
        self._exchange(_SET_MICROWATTS, _ACKNOWLEDGED)
        return ()

    def _sample(self, nm: int) -> Sample:
        frame = self._exchange(_READ, _READ)
        microwatts, mode, index = struct.unpack_from("<fBB", frame, 5)
        if index >= len(WAVELENGTHS_NM):
            raise self._transport.garbled(_READ.hex(" ").upper(), frame)
        if WAVELENGTHS_NM[index] != nm:
            raise self._wrong_wavelength(nm, f"{WAVELENGTHS_NM[index]} nm")
        if mode != 0:
            raise self._transport.error("the meter did not take the unit; set it to uW by hand")
        return judge(microwatts, "uW", frame.hex(" "))

    def _exchange(self, request: bytes, reply_start: bytes) -> bytes:
        transport, question = self._transport, request.hex(" ").upper()
        transport.discard_input()
        transport.send(request.ljust(FRAME_BYTES, b"\0"))
        frame = transport.receive(question, lambda b: len(b) == FRAME_BYTES, transport.deadline())
        if not frame.startswith(reply_start):
            raise transport.garbled(question, frame)
        return frame
