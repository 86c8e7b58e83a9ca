import csv
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest
from pytest import approx

from drivers.meters.simulator import simulate
from drivers.snmp.multiplexer import OpticalPort, mib_rows
from drivers.snmp.simulator import Simulator
from drivers.snmp.walk import OCTETS, SYS_DESCR


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        (tmp_path / "t.csv").write_text("\n".join(lines), "utf-8")
        return tmp_path / "t.csv"

    return write


def measured(result):
    return [row for row in result.json["comparisons"] if row["source"]]


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    command = [sys.executable, "-m", "planner", *map(str, arguments)]
    return subprocess.Popen(command, stderr=subprocess.STDOUT, text=True, errors="replace", **pipes)


def until(process, pattern):
    return next(found for line in process.stdout if (found := re.search(pattern, line)))


@pytest.mark.parametrize("example", ["lab-ring", "latvia-ring"])
def test_a_new_user_polls_and_compares(railspan, store_path, example):
    assert "--virtual" in railspan("compare", example).stdout and not store_path.exists()
    assert "SIMULATED" in railspan("poll", example, "--virtual").stdout
    result = railspan("compare", example)
    assert result.exit_code == 0 and "SIMULATED" in result.stdout and "No findings" in result.stdout


def test_a_fault_is_found_and_a_fresh_lab_forgets_it(railspan):
    polled = railspan("poll", "lab-ring", "--virtual", "--fault", "L2:dirty_connector:3", "--json")
    assert polled.json["errors"] == [] and all(
        r["node"] and r["simulated"] for r in polled.json["readings"]
    )
    (finding,) = railspan("compare", "lab-ring", "--json").json["findings"]
    assert (finding["link"], finding["cause"]) == ("L2", "dirty_connector")
    assert finding["evidence"] and finding["action"]
    railspan("poll", "lab-ring", "--virtual", "--seed", 9)
    assert railspan("compare", "lab-ring", "--json").json["findings"] == []


def test_networks_with_the_same_link_ids_keep_their_own_readings(railspan):
    railspan("poll", "lab-ring", "--virtual")
    result = railspan("compare", "latvia-ring", "--json")
    assert not measured(result) and "Teaching lab ring" in result.json["notes"][0]


def test_real_readings_put_simulated_ones_aside(railspan, network, table):
    railspan("poll", network, "--virtual")
    railspan("import", network, table("link,loss_db", "F1,9.5"))
    real = railspan("compare", network, "--json")
    assert (real.exit_code, [row["measured"] for row in measured(real)]) == (1, [9.5])
    assert all(
        row["simulated"] for row in measured(railspan("compare", network, "--simulated", "--json"))
    )
    alone = railspan("compare", network, "--readings", table("link,loss_db", "F2,14"), "--json")
    assert [row["link"] for row in measured(alone)] == ["F2"]


def test_a_comparison_has_the_contracts_keys(railspan, network, table):
    result = railspan("compare", network, "--readings", table("link,loss_db", "F1,7.5"), "--json")
    assert measured(result)[0].items() >= {
        "link": "F1", "from": "Alfa", "quantity": "loss_db", "wavelength_nm": 1310,
        "frequency_hz": None, "measured": 7.5, "predicted": 7.3, "limit": 8.4, "uncertainty": 0.5,
        "verdict": "pass",
    }.items()  # fmt: skip


def test_an_import_is_whole_or_nothing(railspan, network, table, store_path):
    result = railspan("import", network, table("link,loss_db", "F1,7", "X,7", "F2,999"))
    assert result.exit_code == 2 and re.findall(r"row \d", result.stderr) == ["row 3", "row 4"]
    assert not store_path.exists()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_export_imports_as_it_was(railspan, network, table, tmp_path, suffix):
    railspan("poll", network, "--virtual", "--fault", "F1:cut", "--fault", "S1:cut")
    railspan("import", network, table("link,loss_db,es,duration,note", "T1,1.5,2,1h,=1+1"))
    out, copy = tmp_path / f"out.{suffix}", ("--store", tmp_path / "copy.db")
    assert railspan("export", network, "-o", out).exit_code == 0
    assert railspan("import", network, out, "--json").json["added"] == 0
    assert railspan("import", network, out, *copy).exit_code == 0
    reports = [railspan("compare", network, "--simulated", "--json", *at).json for at in ((), copy)]
    assert reports[0] == reports[1]
    if suffix == "csv":
        rows = list(csv.DictReader(out.read_text("utf-8-sig").splitlines()))
        assert {row["simulated"] for row in rows} == {"yes", "no"} and rows[-1]["note"] == "'=1+1"


def test_real_ports_are_bound_by_name_and_a_dead_node_is_an_error(railspan, tmp_path):
    ports = [OpticalPort("spare", -3, -9), OpticalPort("STM-1 West", -2, -17.5)]
    as_real = {f"{SYS_DESCR}.0": (OCTETS, b"a multiplexer")}
    with Simulator() as simulator:
        b, a = (simulator.add_rows(lambda: mib_rows("B", ports, 1) | as_real) for _ in range(2))
        a.dead = True
        (network := tmp_path / "n.yaml").write_text(
            f"""
nodes:
  - {{id: A, snmp: {{host: 127.0.0.1, port: {a.port}, timeout_s: 0.1}}}}
  - {{id: B, snmp: {{host: 127.0.0.1, port: {b.port}}}}}
links:
  - {{id: L1, a: A, b: B, length_km: 40, cable: g652d, system: L-1.1, port_b: stm-1 west}}
  - {{id: L2, a: A, b: B, length_km: 40, cable: g652d, system: L-1.1, port_b: east}}
""",
            "utf-8",
        )
        result = railspan("poll", network, "--json")
    assert (result.exit_code, [error["node"] for error in result.json["errors"]]) == (3, ["A"])
    assert "no port named 'east'" in result.json["warnings"][0] and not result.json["simulated"]
    (row,) = measured(railspan("compare", network, "--json"))
    assert (row["link"], row["from"], row["measured"]) == ("L1", "A", approx(-17.5))


def test_metrics_are_served():
    with start(
        "poll", "lab-ring", "--virtual", "--fault", "L1:cut", "--every", "1s", "--prometheus", 0
    ) as poller:
        try:
            url = until(poller, r"http://127\.0\.0\.1:\d+/metrics")[0]
            until(poller, "finding: L1: cut")
            text = build_opener(ProxyHandler({})).open(url).read().decode()
        finally:
            poller.kill()
    for name in ("measured", "predicted", "margin_db"):
        assert re.search(rf'railspan_{name}{{.*link="L2".*simulated="true"}} -?\d', text)
    assert 'railspan_finding{cause="cut",link="L1"' in text and 'node="Mux-1"' in text


def test_the_lab_is_polled_from_outside_and_takes_faults_as_it_runs(railspan, network, tmp_path):
    def tell(line, answer):
        print(line, file=lab.stdin, flush=True)
        until(lab, answer)

    def causes():
        assert railspan("poll", served).exit_code == 0
        return [f["cause"] for f in railspan("compare", network, "--json").json["findings"]]

    served = tmp_path / "served.yaml"
    with start("lab", network, "-o", served) as lab:
        try:
            meter = until(lab, r"--port (\S+) --model (\S+)")[0].split()
            until(lab, "Faults: none")
            assert causes() == []
            tell("F1:nonsense", "unknown fault")
            tell("F1:weak_transmitter:4", "weak transmitter of 4 dB")
            assert causes() == ["weak_transmitter"]
            tell("clear", "Faults: none")
            assert causes() == []
            assert railspan("measure", network, "F1", *meter, "--json", input="\n" * 4).json[
                "simulated"
            ]
            print("quit", file=lab.stdin, flush=True)
            assert lab.wait(30) == 0
        finally:
            lab.kill()


def test_a_typed_loss_test(railspan, network):
    result = railspan("measure", network, "F1", "--json", input="1550\n2\nwhat\n-7,1\n-11.2 dBm\n")
    (row,) = result.json["comparisons"]
    assert (row["measured"], row["limit"], row["verdict"]) == (4.1, 5.9, "pass")
    assert "two jumpers" in result.stderr and "not a number" in result.stderr
    assert measured(railspan("compare", network, "--json")) == [row]


@pytest.mark.parametrize(
    ("options", "status", "text"),
    [
        (["F1", "--reference", "-7", "--power", "-6"], 1, "bad reference"),
        (["F1", "--loss", "dark"], 1, "F1: cut"),
        (["S1", "--loss", "14", "--frequency", "150kHz"], 0, "Loss 150 kHz"),
        (["F1", "--virtual", "--fault", "F1:macrobend"], 1, "SIMULATED"),
        (["S1", "--virtual"], 0, "SIMULATED"),
        (["R1", "--loss", "14"], 2, "span by span"),
        (["F1"], 2, "nothing was stored"),
        (["F1", "--loss", "7", "--wavelength", "1310um"], 2, "outside"),
        (["F1", "--loss", "7", "--virtual"], 2, "give one of"),
    ],
)
def test_measure(railspan, network, options, status, text):
    result = railspan("measure", network, *options, input="")
    assert result.exit_code == status and text in result.output


@pytest.mark.parametrize(("reference_dbm", "status"), [(-7.0, 0), (None, 3)])
def test_a_loss_test_with_a_serial_meter(railspan, network, reference_dbm, status):
    powers = iter([reference_dbm] * 5 + [-14.5] * 5)
    with simulate("fhp2", lambda nm: next(powers, None)) as url:
        result = railspan(
            "measure", network, "F1", "--port", url, "--model", "fhp2", input="\n" * 4
        )
    assert result.exit_code == status and ("No light" if status else "7.50") in result.output


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["poll", "lab-ring"], "--virtual"),
        (["poll", "lab-ring", "--fault", "L1:cut"], "needs --virtual"),
        (["compare", "lab-ring", "--store", "no-such.db"], "no such store"),
        (["export", "lab-ring", "-o", "never.csv"], "no such readings"),
        (["calibrate", "lab-ring"], "no loss test"),
        (["lab", "lab-ring", "--fault", "L9:cut"], "unknown link"),
    ],
)
def test_bad_input(railspan, arguments, text):
    result = railspan(*arguments)
    assert result.exit_code == 2 and text in result.stderr
