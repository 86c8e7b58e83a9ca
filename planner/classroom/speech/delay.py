"""How much later one recording of some speech is than another."""

import numpy as np
from scipy import fft, ndimage, signal

from planner.classroom.speech.g711 import RATE_HZ
from planner.classroom.speech.wav import Samples

_MIN_WAVEFORM_MATCH = 0.4
_MIN_LOUDNESS_MATCH = 0.85
_MIN_LOUDNESS_SAMPLES = 2 * RATE_HZ  # any two syllables rise and fall alike
_LOUDNESS_SAMPLES = RATE_HZ // 50  # 20 ms
_PEAK_SAMPLES = RATE_HZ // 20  # a match this far from the best one is a rival to it
_RIVAL = 0.9


def find_lag(before: Samples, after: Samples) -> tuple[int | None, str | None]:
    """The lag of `after` in samples at 8 kHz, or None; and a note on how far to trust it."""
    correlation = signal.correlate(after, before, method="fft")
    # Its envelope peaks at the delay even where the channel shifts phases or swaps the wires.
    match = np.abs(signal.hilbert(correlation, fft.next_fast_len(correlation.size)))
    peak = int(match[: correlation.size].argmax())
    lag = peak - (before.size - 1)
    first, second = overlap(before, after, lag)
    if match[peak] > _MIN_WAVEFORM_MATCH * np.linalg.norm(first) * np.linalg.norm(second):
        best = match[peak]
        match[max(peak - _PEAK_SAMPLES, 0) : peak + _PEAK_SAMPLES] = 0
        if match.max() > _RIVAL * best:
            return None, "The sound is steady or repeats itself, so it shows no single delay."
        return lag, None
    return _lag_by_loudness(_loudness(before), _loudness(after))


def overlap(before: Samples, after: Samples, lag: int) -> tuple[Samples, Samples]:
    """The stretch that both hold, once `after` is moved back by `lag`."""
    before, after = before[max(-lag, 0) :], after[max(lag, 0) :]
    return before[: after.size], after[: before.size]


def _lag_by_loudness(before: Samples, after: Samples) -> tuple[int | None, str]:
    """A low-rate codec keeps the rise and fall of speech, though not its waveform."""
    correlation = signal.correlate(after - after.mean(), before - before.mean(), method="fft")
    lag = int(correlation.argmax()) - (before.size - 1)
    first, second = overlap(before, after, lag)
    enough = first.size >= max(_MIN_LOUDNESS_SAMPLES, min(before.size, after.size) / 2)
    varying = enough and first.std() > 0 and second.std() > 0
    if varying and np.corrcoef(first, second)[0, 1] > _MIN_LOUDNESS_MATCH:
        return lag, "The waveforms differ, so the delay is a rough one, found from the loudness."
    return None, "The recordings could not be lined up; are they of the same speech?"


def _loudness(samples: Samples) -> Samples:
    return np.asarray(ndimage.uniform_filter1d(np.abs(samples), _LOUDNESS_SAMPLES))
