"""G.711 against CPython's audioop (from Python 3.13, the audioop-lts package)."""

import warnings

import numpy as np
import pytest

from planner.classroom.speech import g711

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)
    import audioop

PEERS = {"a": (audioop.lin2alaw, audioop.alaw2lin), "mu": (audioop.lin2ulaw, audioop.ulaw2lin)}
both_laws = pytest.mark.parametrize("law", PEERS)


@both_laws
def test_every_sample(law):
    samples = np.arange(-(2**15), 2**15).astype(np.int16)
    assert g711.encode(samples, law).tobytes() == PEERS[law][0](samples.tobytes(), 2)


@both_laws
def test_every_code(law):
    codes = np.arange(256).astype(np.uint8)
    assert g711.decode(codes, law).tobytes() == PEERS[law][1](codes.tobytes(), 2)


@both_laws
@pytest.mark.parametrize("level_db", [-3, -15, -25])
def test_quantizing_noise_follows_the_signal_about_38_db_below(law, level_db):
    tone = (2**15 * 10 ** (level_db / 20) * np.sin(0.8 * np.arange(8000))).astype(np.int16)
    noise = g711.decode(g711.encode(tone, law), law) - tone.astype(float)
    assert 20 * np.log10(tone.std() / noise.std()) == pytest.approx(38, abs=2)
