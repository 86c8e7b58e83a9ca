"""Our simulator, and agents that misbehave, over loopback."""

import asyncio
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from drivers.errors import BadInputError
from drivers.snmp import Target, decode, poll, polling, record, target_from_block
from drivers.snmp.simulator import Agent, DslLine, E1Port, OpticalPort
from drivers.snmp.walkfile import parse_walk

PORTS = [
    OpticalPort("Rīga west", -2.0, -17.53, line_alarms=["RDI"], counts={"path_cv": 12}),
    OpticalPort("east", 0.0, None),
    OpticalPort("spare", has_module=False),
    E1Port("E1 1", ["AIS"], {"e1_es": 1}),
    DslLine("a", "adsl", 20.1, 6.5, 8000, 800, 11, 9),
    DslLine("v", "vdsl2", 14.2, 7.5, 80000, 20000, 12, 8),
    DslLine("s", "shdsl", 21, 6, 2048),
    DslLine("cut", "shdsl", is_up=False),
]
EXPECTED = {
    ("Rīga west", "rx_dbm"): -17.53,
    ("Rīga west", "line_alarms"): 1,
    ("Rīga west", "path_cv"): 12,
    ("east", "tx_dbm"): 0,
    ("east", "rx_dbm"): "dark",
    ("east", "section_alarms"): 1,
    ("spare", "rx_dbm"): "absent",
    ("E1 1", "e1_alarms"): 1,
    ("a", "attenuation_db"): 20.1,
    ("a", "snr_margin_up_db"): 9,
    ("a", "rate_up_kbps"): 800,
    ("v", "snr_margin_db"): 7.5,
    ("v", "rate_down_kbps"): 80000,
    ("s", "attenuation_up_db"): 21,
    ("s", "rate_down_kbps"): 2048,
    ("cut", "snr_margin_db"): "absent",
}


def check(result):
    assert result.error is None and result.simulated
    found = {key: result.get(*key) for key in EXPECTED}
    assert {k: r.value if r.status == "ok" else r.status for k, r in found.items()} == EXPECTED


def poll_one(target):
    return poll({"node": target})["node"]


@pytest.fixture
def agent(simulator):
    return simulator.add("Olaine", lambda: PORTS, community="s3cret-word")


@pytest.mark.parametrize("version", ["1", "2c"])
def test_a_poll_gives_back_the_ports(agent, version):
    check(poll_one(agent.target(version=version, profile="hit7020")))


@pytest.mark.parametrize(
    ("tool", "v"), [("snmpwalk", "1"), ("snmpwalk", "2c"), ("snmpbulkwalk", "2c")]
)
def test_net_snmp_reads_the_simulator(agent, program, tool, v):
    command = [program(tool), "-On", "-v", v, "-c", "s3cret-word", agent.target().address, ".1"]
    walk = parse_walk(subprocess.run(command, capture_output=True, check=True).stdout, tool)
    check(decode(walk))
    assert not walk.notes
    assert all(oid.startswith("1.3.6.1.2.1.") for oid in walk.rows)


def test_the_simulator_gets_but_never_sets(agent, program):
    def run(tool, version, *arguments):
        command = [program(tool), "-On", "-v", version, "-c", "s3cret-word", agent.target().address]
        done = subprocess.run([*command, *arguments], capture_output=True, check=False)
        return done.stdout + done.stderr

    name, missing = ".1.3.6.1.2.1.1.5.0", ".1.3.6.1.2.1.1.99.0"
    assert b"Olaine" in run("snmpget", "2c", name)
    assert b"No Such" in run("snmpget", "2c", missing)
    assert b"noSuchName" in run("snmpget", "1", missing)
    assert b"notWritable" in run("snmpset", "2c", name, "s", "other")


def test_each_poll_sees_the_present_and_a_dead_node_comes_back(simulator):
    levels = [-10.0]
    node = simulator.add("n", lambda: [OpticalPort("p", 0, levels[-1])])
    first = poll_one(node.target())
    node.dead = True
    assert "no answer" in poll_one(node.target(timeout_s=0.1)).error
    node.dead = False
    levels.append(-20.0)
    second = poll_one(node.target())
    assert [r.get("p", "rx_dbm").value for r in (first, second)] == levels
    assert second.uptime_s > first.uptime_s


def test_each_fault_is_named_and_spoils_no_other_node(simulator, agent, monkeypatch):
    monkeypatch.setattr(polling, "MAX_POLL_ROWS", 300)
    names = ("repeats", "endless", "garbled", "cut", "dies")
    bad = {name: simulator.add(name, lambda: PORTS) for name in names}
    bad["fails"] = simulator.add("fails", lambda: 1 / 0)
    bad["empty"] = simulator.add_rows(dict)
    bad["repeats"]._next = lambda oid: ((1, 3, 6, 1, 2, 1, 1, 1, 0), (4, b"again"))
    bad["endless"]._next = lambda oid: ((1, 3, 6, 1, 2, 1, 1, 1, sum(oid[8:]) + 1), (2, 1))
    bad["garbled"].answer = lambda *request: b"\x30\x82\xff"
    bad["cut"].answer = lambda *request: Agent.answer(bad["cut"], *request)[:-3]
    lives = iter(range(3, 0, -1))
    bad["dies"].answer = lambda *request: next(lives, 0) and Agent.answer(bad["dies"], *request)
    targets = {name: node.target(timeout_s=1, retries=0) for name, node in bad.items()}
    targets["community"] = agent.target(community="wrong-word", timeout_s=0.2)
    targets["profile"] = agent.target(profile="hit7021")
    targets["v3"] = bad["garbled"].target(
        version="3", user="u", auth_key="a" * 8, priv_key="p" * 8, timeout_s=0.2, retries=0
    )
    results = poll(targets | {"good": agent.target(timeout_s=10)})
    check(results.pop("good"))
    causes = {
        "repeats": "repeats its OIDs",
        "endless": "do not end",
        "garbled": "garbled",
        "cut": "garbled",
        "dies": "stopped answering",
        "fails": "the agent fails",
        "empty": "shows nothing",
        "community": "community is wrong",
        "profile": "unknown profile",
        "v3": "garbled",
    }
    for name, result in results.items():
        assert causes[name] in result.error
        assert not result.readings and "-word" not in result.error


def test_a_lost_request_is_sent_again(agent):
    lost = iter([True])
    agent.answer = lambda *request: None if next(lost, False) else Agent.answer(agent, *request)
    check(poll_one(agent.target(timeout_s=0.5, retries=3)))


def test_a_small_agent_is_asked_for_less(agent):
    agent._bulk = lambda oids, one, many: Agent._bulk(agent, oids, one, many) if many < 5 else []
    check(poll_one(agent.target()))


def test_polls_run_in_threads_and_event_loops_and_leak_nothing(agent):
    if not (descriptors := Path("/proc/self/fd")).is_dir():
        pytest.skip("open sockets cannot be counted here")

    async def in_a_loop():
        return poll_one(agent.target())

    v3 = agent.target(version="3", user="u", auth_key="a" * 8, priv_key="p" * 8, timeout_s=0.1)
    before = len(list(descriptors.iterdir())), threading.active_count()
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(poll_one, [agent.target(timeout_s=10)] * 8))
    for result in (*results, asyncio.run(in_a_loop())):
        check(result)
    assert poll_one(v3).error
    assert len(list(descriptors.iterdir())) <= before[0]
    assert threading.active_count() <= before[1]


def test_a_recording_hides_the_community_wherever_it_is(simulator):
    spelled = ".".join(map(str, b"s3cret-word"))
    rows = {
        "1.3.6.1.2.1.1.5.0": (4, b"run -c s3cret-word"),
        f"1.3.6.1.3.1.1.11.{spelled}": (2, 1),
        "1.3.6.1.6.3.18.1.1.1.2.1": (4, b"another community"),
    }
    target = simulator.add_rows(lambda: rows, "s3cret-word").target()
    assert record(target).rows == {"1.3.6.1.2.1.1.5.0": (4, b"run -c ***")}
    assert "s3cret" not in repr(poll_one(target)) + repr(target)


def test_a_port_that_is_taken_is_an_error(simulator, agent):
    with pytest.raises(BadInputError, match="cannot listen"):
        simulator.add("twin", list, port=agent.port)


def test_a_block_takes_its_secrets_from_the_environment(tmp_path):
    (tmp_path / "mine.yaml").touch()
    block = {"host": "127.0.0.1", "version": 3, "user": "u", "profile": "mine.yaml", "port": None}
    block |= {"auth_key_env": "A", "priv_key_env": "P", "auth_protocol": "SHA256"}
    target = target_from_block(block, {"A": "auth-phrase", "P": "priv-phrase"}, tmp_path)
    assert target == Target(
        "127.0.0.1",
        version="3",
        user="u",
        auth_key="auth-phrase",
        priv_key="priv-phrase",
        auth_protocol="sha256",
        profile=tmp_path / "mine.yaml",
    )
    assert "phrase" not in repr(target)


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        ({"community_env": "UNSET"}, "UNSET"),
        ({"community": "hush"}, "community_env"),
        ({"version": 4}, "1, 2c, 3"),
        ({"port": 70000}, "65535"),
        ({"version": 3}, "needs a user"),
        ({"version": 3, "user": "u", "auth_key_env": "SHORT"}, "at least 8"),
        ({"version": 3, "user": "u", "auth_key_env": "LONG", "priv_protocol": "des"}, "privacy"),
    ],
)
def test_a_bad_block(block, cause):
    with pytest.raises(BadInputError, match=cause) as caught:
        target_from_block({"host": "127.0.0.1"} | block, {"SHORT": "hush", "LONG": "hush-hush"})
    assert "hush" not in str(caught.value)


def test_the_read_command(agent, railspan):
    address = agent.target().address
    done = railspan("snmp", "read", address, "--json", env={"RAILSPAN_COMMUNITY": "s3cret-word"})
    assert done.exit_code == 0 and done.json["simulated"]
    assert done.json["readings"][0].keys() >= {"port", "quantity", "value", "status", "raw", "oid"}
    shown = railspan("snmp", "read", address, "--community", "s3cret-word").stdout
    assert "-17.53" in shown and "values are simulated" in shown and "s3cret" not in shown
    assert railspan("snmp", "read", address, "--profile", "nonesuch").exit_code == 2
    assert railspan("snmp", "read", "missing.snmprec").exit_code == 2


@pytest.mark.parametrize("command", ["read", "record"])
def test_a_silent_host_is_exit_3_and_leaves_no_file(railspan, tmp_path, command):
    with socket.socket(type=socket.SOCK_DGRAM) as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        more = ["-o", tmp_path / "walk.snmprec"] if command == "record" else []
        done = railspan("snmp", command, address, "--timeout", "100ms", *more)
    assert (done.exit_code, done.stdout) == (3, "")
    assert "community is wrong" in done.stderr and not list(tmp_path.iterdir())


def test_a_blocks_host_may_carry_its_port():
    target = target_from_block({"host": "127.0.0.1:1161", "port": 161})
    assert (target.host, target.port) == ("127.0.0.1", 1161)
