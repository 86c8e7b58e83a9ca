"""G.711 companding: 16-bit samples to 8-bit codes and back.

A code is a sign, three bits of segment and four of step, and each segment's steps are twice the
size of the last one's. A-law keeps the top 13 bits of a sample and mu-law the top 14.
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Law = Literal["a", "mu"]

RATE_HZ = 8000
_POSITIVE = 0x80
_INVERTED = {"a": 0x55, "mu": 0x7F}  # bits flipped on the line, so that silence is no run of zeros
_MU_BIAS = 33  # puts mu-law's segment boundaries on powers of two


def encode(samples: NDArray[np.int16], law: Law) -> NDArray[np.uint8]:
    """The code of each sample, as sent on the line."""
    linear = samples.astype(np.int32)
    if law == "a":
        magnitude = np.where(linear < 0, ~linear, linear) >> 3
        segment = np.maximum(_bit_length(magnitude) - 5, 0)
        step = magnitude >> np.maximum(segment, 1)  # the first two segments have the same steps
    else:
        magnitude = np.minimum(np.abs(linear >> 2) + _MU_BIAS, 2**13 - 1)
        segment = _bit_length(magnitude) - 6
        step = magnitude >> (segment + 1)
    code = np.where(linear < 0, 0, _POSITIVE) | segment << 4 | step & 0xF
    return np.asarray(code ^ _INVERTED[law], dtype=np.uint8)


def decode(codes: NDArray[np.uint8], law: Law) -> NDArray[np.int16]:
    """The 16-bit sample in the middle of each code's step."""
    code = codes.astype(np.int32) ^ _INVERTED[law]
    segment, middle = code >> 4 & 7, 2 * (code & 0xF) + 1
    if law == "a":
        magnitude = np.where(segment == 0, middle << 3, (32 + middle) << (segment + 2))
    else:
        magnitude = (((32 + middle) << segment) - _MU_BIAS) << 2
    return np.asarray(np.where(code & _POSITIVE, magnitude, -magnitude), dtype=np.int16)


def _bit_length(values: NDArray[np.integer]) -> NDArray[np.int32]:
    return np.asarray(np.frexp(values)[1], dtype=np.int32)
