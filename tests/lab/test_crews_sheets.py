"""The sheets that crews keep, and pasted output, as readings of links."""

import pytest

from lab.test_pasted_output import ETHTOOL, IOS

RING = """
name: ports
links:
  - {id: L1, a: Alfa, b: Bravo, length_km: 30, cable: g652d, system: L-1.1,
     port_a: GigabitEthernet1/1, port_b: eth2}
  - {id: L2, a: Bravo, b: Cena, length_km: 30, cable: g652d, system: L-1.1, port_a: eth3}
"""


@pytest.fixture
def stored(railspan, tmp_path):
    """Import files, given by name, and return the import's result and the rows of `compare`."""
    (network := tmp_path / "ring.yaml").write_text(RING)

    def run(files, *flags):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        result = railspan("import", network, *(tmp_path / name for name in files), *flags)
        rows = railspan("compare", network, "--json").json["comparisons"]
        return result, [row for row in rows if row["source"]]

    return run


def brief(rows, *keys):
    return [tuple(row[key] for key in keys) for row in rows]


def test_an_empty_cell_for_one_direction_is_said(railspan, tmp_path):
    (sheet := tmp_path / "t.csv").write_text("link,fiber,A-B,B-A\nL1,1,3.1,3.2\nL1,2,3.0,\n")
    said = " ".join(railspan("compare", "lab-ring", "--readings", sheet).stdout.split())
    assert "L1: tested in one direction only, unlike the others: fiber 2." in said


def test_two_nodes_pasted_into_one_file(stored):
    at_bravo = ETHTOOL.replace("Alfa", "bravo").replace("-14.90", "-13.10")
    result, rows = stored({"log.txt": f"Password: hunter2\n{IOS}Gi1/2 30 3.3 9 -3 -9\n{at_bravo}"})
    assert brief(rows, "link", "from", "measured", "uncertainty", "source") == [
        ("L1", "Alfa", -13.1, 3, "transceiver"),
        ("L1", "Bravo", -14.9, 3, "transceiver"),
    ]
    assert "measured Tx, -2.5" in rows[0]["note"]
    assert "No link has the port Gi1/2 of Alfa" in " ".join(result.stdout.split())


@pytest.mark.parametrize(
    ("name", "flags"),
    [("x.txt", ["--from", "Bravo", "--link", "L2"]), ("bravo.log", ["--link", "l2"]), ("Cena", [])],
)
def test_output_with_no_prompt(stored, name, flags):
    _, rows = stored({name: ETHTOOL.partition("\n")[2]}, *flags)
    assert brief(rows, "link", "to", "measured") == [("L2", "Bravo" if flags else "Cena", -14.9)]


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (IOS.replace("Alfa", "sw9"), [], "no node 'sw9'"),
        (IOS, ["--from", "Bravo"], "its prompt says"),
        (IOS.replace("Gi1/1", "Gi1/11"), [], "set each link's port_a"),
        (ETHTOOL.partition("\n")[2], ["--from", "Bravo"], "or give --link"),
    ],
)
def test_output_that_cannot_be_placed_is_not_guessed(stored, text, flags, message):
    result, rows = stored({"x.txt": text}, *flags)
    assert result.exit_code == 2 and message in result.stderr and not rows


def test_a_row_for_each_node_and_port(stored):
    sheet = "Device;Interface;Tx Power (dBm);Rx Power (dBm)\nalfa;Gi1/1;-2,0;-16,5\n"
    result, rows = stored({"nms.csv": f"{sheet}Bravo;eth2;-2,5;-40\nBravo;eth9;-3;-9\n"})
    assert brief(rows, "link", "from", "measured", "verdict") == [
        ("L1", "Alfa", None, "fail"),
        ("L1", "Bravo", -16.5, "pass"),  # 1.8 dB more than planned, within the sensors' errors
    ]
    assert "Bravo eth9" in " ".join(result.stdout.split())


@pytest.mark.parametrize(
    ("column", "cell", "verdict"),
    [
        ("note", "", "fail"),
        ("instrument", "PM-3", "fail"),
        ("instrument", "SFP DDM", "pass"),
        ("source", "transceiver", "pass"),
        ("uncertainty_db", "3", "pass"),
    ],
)
def test_a_table_says_whose_powers_it_has(stored, column, cell, verdict):
    _, rows = stored({"t.csv": f"link,from,tx_dbm,rx_dbm,{column}\nL1,Alfa,-2,-17,{cell}\n"})
    assert rows[0]["verdict"] == verdict


@pytest.mark.parametrize(
    "sheet",
    [
        "Fiber,1310 A-B,1310 B-A,1310 Avg\n1,10.9,11.0,10.95\n2,10.8,14.0,12.4\n",
        "Acceptance of L1\n\nFibre No,Wavelength,A-B,B-A,Average\n"
        "1,1310,10.9,11,10.95\n2,1310,10.8,14,12.4\n",
        "Core;Loss 1310 nm (dB);\n;Alfa → Bravo;Bravo → Alfa\n1;10,9;11\n2;10,8;14\n",
    ],
)
def test_a_row_for_each_fiber_with_both_directions(stored, sheet):
    result, _ = stored({"crew.csv": sheet})
    assert result.exit_code == 2 and "--link" in result.stderr
    _, rows = stored({"crew.csv": sheet}, "--link", "L1")
    assert brief(rows, "fiber", "from", "measured", "verdict") == [
        *((1, "Alfa", 10.9, "pass"), (1, "Bravo", 11, "pass")),
        *((2, "Alfa", 10.8, "pass"), (2, "Bravo", 14, "fail")),
    ]


def test_a_port_that_sends_and_shows_no_rx_is_told_of(stored):
    result, _ = stored({"log.txt": IOS.replace("-14.9", "N/A")})
    assert "no light arrives" in " ".join(result.stdout.split())
