import numpy as np
import pytest

from otdr.sor_builder import build_sor


@pytest.fixture
def sor(tmp_path):
    path = tmp_path / "Rīga.sor"
    path.write_bytes(build_sor())
    return path


def test_json(railspan, sor):
    found = railspan("otdr", sor, "--json").json
    assert (found["wavelength_nm"], found["loss_db"], found["trace_points"]) == (1310, 4.3, 400)
    assert found["length_km"] == pytest.approx(10, abs=1e-4)
    assert found["events"][1]["distance_km"] == pytest.approx(4, abs=1e-4)
    assert found["events"][1]["loss_db"] == 0.1


def test_text(railspan, sor):
    text = railspan("otdr", sor).stdout
    assert text.startswith("Length 10.000 km, link loss 4.30 dB, at 1310 nm")
    assert "no part of the link loss" in text


def test_saves_the_curve(railspan, sor, tmp_path):
    assert railspan("otdr", sor, "--trace", tmp_path / "curve.csv").exit_code == 0
    km, db = np.loadtxt(tmp_path / "curve.csv", delimiter=",", skiprows=1, encoding="utf-8").T
    assert np.interp(2, km, db) == pytest.approx(-11, abs=0.002)


def test_never_writes_over_the_trace(railspan, sor):
    assert railspan("otdr", sor, "--trace", sor).exit_code == 2
    assert sor.read_bytes() == build_sor()


@pytest.mark.parametrize(("content", "message"), [(None, "cannot be read"), (b"x", "not an OTDR")])
def test_bad_input(railspan, tmp_path, content, message):
    if content:
        (tmp_path / "a.sor").write_bytes(content)
    result = railspan("otdr", tmp_path / "a.sor", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
