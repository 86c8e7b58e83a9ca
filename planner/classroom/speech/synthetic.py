"""A test signal with the spectrum and rhythm of speech, for when there is no recording."""

import numpy as np
from scipy import signal

from planner.classroom.speech.wav import Recording, Samples

_RATE_HZ = 16_000
_SYLLABLES = 12
_PEAK = 0.5
# Round figures in the range of the vowels a, e, i, o and u; they are no measurement.
_FORMANTS_HZ = (
    (750, 1200, 2500, 3500),
    (500, 1850, 2500, 3500),
    (300, 2300, 3000, 3700),
    (500, 900, 2400, 3400),
    (320, 800, 2300, 3400),
)
_FORMANT_GAINS = (1.0, 0.7, 0.5, 0.3)
_FORMANT_WIDTH_HZ = 120


def synthetic_speech(seed: int = 0) -> Recording:
    """About four seconds of made-up syllables at 16 kHz: a hiss, a vowel and a pause each."""
    generator = np.random.default_rng(seed)
    parts = []
    for _ in range(_SYLLABLES):
        pause = np.zeros(_length(generator, 0.02, 0.12))
        parts += [_hiss(generator), _vowel(generator), pause]
    samples = np.concatenate(parts)
    return Recording(
        "synthetic test signal",
        _RATE_HZ,
        samples * (_PEAK / np.abs(samples).max()),
        ("The test signal is synthetic: it resembles speech, but nobody spoke it.",),
    )


def _length(generator: np.random.Generator, least_s: float, most_s: float) -> int:
    return round(generator.uniform(least_s, most_s) * _RATE_HZ)


def _hiss(generator: np.random.Generator) -> Samples:
    """Like an s, most of which lies above the telephone band."""
    band = signal.butter(2, (3000, 7000), "bandpass", fs=_RATE_HZ, output="sos")
    noise = generator.standard_normal(_length(generator, 0.03, 0.09))
    return _shaped(signal.sosfilt(band, noise), 0.25)


def _vowel(generator: np.random.Generator) -> Samples:
    """Pulses at a gliding pitch, through the resonances of one vowel."""
    start_hz, end_hz = generator.uniform(95, 170, 2)
    pitch_hz = np.linspace(start_hz, end_hz, _length(generator, 0.12, 0.28))
    pulses = np.diff(np.floor(np.cumsum(pitch_hz) / _RATE_HZ), prepend=0)
    voice = 0.5 * signal.lfilter(*signal.iirpeak(150, 0.7, fs=_RATE_HZ), pulses)
    formants_hz = _FORMANTS_HZ[generator.integers(len(_FORMANTS_HZ))]
    for hz, gain in zip(formants_hz, _FORMANT_GAINS, strict=True):
        resonance = signal.iirpeak(hz, hz / _FORMANT_WIDTH_HZ, fs=_RATE_HZ)
        voice += gain * signal.lfilter(*resonance, pulses)
    return _shaped(voice, generator.uniform(0.5, 1))


def _shaped(sound: Samples, level: float) -> Samples:
    """Brought to an rms `level`, and faded in and out."""
    return np.asarray(sound * signal.windows.tukey(sound.size, 0.5) * level / sound.std())
