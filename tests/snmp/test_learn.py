"""Learning on an invented device, under the enterprise number kept for examples (RFC 5612)."""

import pytest

from drivers.snmp import poll

ENTRY = "1.3.6.1.4.1.32473.2.7.1"
LEVELS = (-12.3, -17.4)
ENCODINGS = {
    "tenths": lambda dbm: round(dbm * 10),
    "hundredths": lambda dbm: round(dbm * 100),
    "thousandths": lambda dbm: round(dbm * 1000),
    "above -40 dBm": lambda dbm: (66, round((dbm + 40) * 10)),
    "above -100 dBm": lambda dbm: round((dbm + 100) * 100),
    "offset binary": lambda dbm: round(dbm * 100) + 32768,
    "unsigned field": lambda dbm: round(dbm * 100) % 65536,
    "no minus": lambda dbm: round(-dbm * 10),
    "microwatts": lambda dbm: (66, round(10 ** (dbm / 10) * 1e3)),
    "tenths of a microwatt": lambda dbm: round(10 ** (dbm / 10) * 1e4),
    "text": lambda dbm: f"{dbm:.1f}",
    "text in dBm": lambda dbm: f"Rx {dbm:.2f} dBm",
    "text in mW": lambda dbm: f"{10 ** (dbm / 10):.4f}",
    "text with mW": lambda dbm: f"{10 ** (dbm / 10):.4f} mW",
}


@pytest.fixture
def learn(railspan, snmprec, tmp_path):
    """Run `learn` on the walks `rows(level)`; then read the first with what it wrote."""

    def run(rows, levels=LEVELS):
        paths = [tmp_path / f"{at}.snmprec" for at in range(len(levels))]
        for path, level in zip(paths, levels, strict=True):
            path.write_text(snmprec(rows(level)), encoding="ascii")
        pairs = [f"{path}={level}dBm" for path, level in zip(paths, levels, strict=True)]
        profile = tmp_path / "learned.yaml"
        done = railspan("snmp", "learn", *pairs, "-o", profile, "--json")
        if not profile.exists():
            return done, None
        readings = railspan("snmp", "read", paths[0], "--profile", profile, "--json").json[
            "readings"
        ]
        return done, {r["port"]: r["value"] for r in readings if r["quantity"] == "rx_dbm"}

    return run


def decoys(dbm):
    """Values that change with the light, or even follow it, and are not it."""
    return {
        "1.3.6.1.2.1.1.3.0": (67, round(-dbm * 100)),
        "1.3.6.1.2.1.2.2.1.14.1": (65, round(-dbm * 10)),
        "1.3.6.1.4.1.32473.3.1.0": round(dbm + 52),  # a temperature
        "1.3.6.1.4.1.32473.3.2.0": round(-150 + dbm / 10),  # another port's light, drifting
        "1.3.6.1.4.1.32473.3.3.0": round(90_000 - dbm * 10),  # a count in an INTEGER
    }


@pytest.mark.parametrize("error_db", [0, 2.8])
@pytest.mark.parametrize("encode", ENCODINGS.values(), ids=ENCODINGS)
def test_the_whole_column_is_learned(learn, encode, error_db):
    def rows(dbm):
        ports = {"1.1": ("STM-1 west", dbm + error_db), "2.1": ("STM-1 east", -7.0)}
        table = {}
        for index, (name, rx_dbm) in ports.items():
            cells = {2: name, 5: encode(rx_dbm), 6: encode(-2.0)}
            table |= {f"{ENTRY}.{column}.{index}": cell for column, cell in cells.items()}
        return decoys(dbm) | table

    done, powers = learn(rows)
    assert [candidate["oid"] for candidate in done.json["candidates"]] == [f"{ENTRY}.5.1.1"]
    assert powers == pytest.approx({"STM-1 west": -12.3 + error_db, "STM-1 east": -7}, abs=0.06)


def test_an_odd_offset_is_fitted_and_ports_take_their_interfaces_names(learn):
    def rows(dbm):
        return {f"{ENTRY}.5.3": round((dbm + 255) * 10), "1.3.6.1.2.1.2.2.1.2.3": "line 3"}

    assert learn(rows, (-10, -15, -22))[1] == {"line 3": -10}


@pytest.mark.parametrize(
    "more", [lambda dbm: {}, lambda dbm: {f"{ENTRY}.5.1": round(dbm * 10) + 45}]
)
def test_nothing_matches(learn, more):
    done, powers = learn(lambda dbm: decoys(dbm) | more(dbm))
    assert (done.exit_code, done.json["candidates"], powers) == (1, [], None)
    assert "Nothing matches" in done.stderr


def test_a_learned_profile_serves_a_poll(learn, simulator, tmp_path):
    learn(lambda dbm: {f"{ENTRY}.5.1": round(dbm * 10)})
    agent = simulator.add_rows(lambda: {f"{ENTRY}.5.1": (2, -201), f"{ENTRY}.5.9": (2, -400)})
    result = poll({"node": agent.target(profile=tmp_path / "learned.yaml")})["node"]
    assert [(r.value, r.status) for r in result.readings] == [(-20.1, "ok"), (None, "dark")]


def test_learning_settles_huaweis_unit_and_keeps_its_marks(learn):
    column = "1.3.6.1.4.1.2011.5.25.31.1.1.3.1.8"
    _, powers = learn(lambda dbm: {f"{column}.1": round(10 ** (dbm / 10 + 3)), f"{column}.2": -1})
    assert powers == {"entity 1": pytest.approx(-12.3, abs=0.05), "entity 2": None}


def test_a_sensor_table_is_not_taken_whole(learn):
    def rows(dbm):
        sensors = {1: (6, 6, 0, round(10 ** (dbm / 10 + 6))), 2: (8, 9, 0, 31000)}
        return {
            f"1.3.6.1.2.1.99.1.1.1.{column}.{entity}": cell
            for entity, cells in sensors.items()
            for column, cell in enumerate(cells, 1)
        }

    assert learn(rows)[1] == {"entity 1": -12.3}


@pytest.mark.parametrize(
    ("levels", "cause"), [((-12,), "two walks"), ((-12, -12.5), "drift"), ((-12, -170), "between")]
)
def test_readings_that_can_teach_nothing(learn, levels, cause):
    done, _ = learn(decoys, levels)
    assert done.exit_code == 2 and cause in done.stderr
