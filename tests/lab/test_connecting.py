"""Where secrets may go, and what connecting writes into a network."""

import time

import pytest

import planner
from drivers import meters
from drivers.meters.simulator import simulate
from drivers.snmp.simulator import OpticalPort, Simulator
from planner import formats
from planner.inputs.errors import InputError
from planner.lab.connecting import live_meter, matching
from planner.lab.connecting.keyring import Entry, Keyring, Origin
from planner.lab.connecting.learning import save_profile
from planner.lab.polling import poll, profile_folder, targets_of
from planner.network.model import Snmp

HOST, UPLOADED, NAMED = "127.0.0.1", Origin(), Origin(is_trusted=True)
KEYS = {"auth_key": "auth-phrase-1", "priv_key": "priv-phrase-2"}
V3 = Entry(HOST, {"version": "3", "user": "lab", "priv_protocol": "aes256"}, KEYS)


def admitted(entry, before=None):
    keyring = Keyring()
    keyring.add(login := keyring.login(entry, before, UPLOADED))
    return keyring, login


def test_a_typed_login_is_found_again_from_its_block():
    keyring, login = admitted(V3)
    target = keyring.target(login.block.model_copy(update={"timeout_s": 9}), UPLOADED)
    assert (target.auth_key, target.priv_key, target.timeout_s) == (*KEYS.values(), 9)
    assert "phrase" not in f"{V3} {login} {login.block.model_dump()}"


@pytest.mark.parametrize(
    "change",
    [
        {"host": "127.0.0.2"},
        {"port": 1161},
        {"user": "other"},
        {"priv_protocol": "none"},
        {"auth_protocol": "md5"},
        {"allow_other_address": True},
        {"version": "2c", "community_env": "RAILSPAN_AUTH_KEY_127_0_0_1"},
        {"auth_key_env": "PATH"},
    ],
    ids=str,
)
def test_an_upload_that_differs_from_a_typed_login_gets_nothing(change):
    keyring, login = admitted(V3)
    with pytest.raises(InputError, match="has not been tested"):
        keyring.target(login.block.model_copy(update=change), UPLOADED)


def test_a_variable_does_not_follow_to_a_new_address(monkeypatch):
    monkeypatch.setenv("LAB_COMMUNITY", "word")
    before = Snmp(host=HOST, community_env="LAB_COMMUNITY", retries=0)
    assert Keyring().login(Entry(HOST), before, NAMED).target.community == "word"
    moved = Keyring().login(Entry(f"{HOST}:1161"), before, NAMED)
    assert (moved.target.community, moved.block.community_env) == ("public", None)
    assert moved.target.retries == 0


def test_two_keys_stay_apart_though_a_file_names_one_variable_for_both():
    before = Snmp(host=HOST, version="3", user="lab", auth_key_env="KEY", priv_key_env="KEY")
    target = admitted(V3, before)[1].target
    assert (target.auth_key, target.priv_key) == tuple(KEYS.values())


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (Entry(" "), "Type the node's address"),
        (Entry(f"word@{HOST}"), "host name or an IP address"),
        (Entry(f"{HOST}:70000"), "host name or an IP address"),
        (Entry(HOST, {"timeout_s": "soon"}), "timeout_s"),
        (Entry(HOST, {"version": "3"}, KEYS), "needs a user"),
        (Entry(HOST, V3.settings, {"auth_key": "auth-phrase-1"}), "Type the privacy key"),
        (Entry(HOST, V3.settings, KEYS | {"auth_key": "short"}), "at least 8"),
    ],
)
def test_a_bad_entry_is_refused(entry, message):
    with pytest.raises(InputError, match=message):
        Keyring().login(entry, None, UPLOADED)


def test_an_upload_names_no_path_as_its_profile(tmp_path):
    (path := tmp_path / "mine.yaml").write_text("extends: standard")
    keyring, login = admitted(Entry(HOST))
    block = login.block.model_copy(update={"profile": str(path)})
    assert keyring.target(block, NAMED).profile == path
    with pytest.raises(InputError, match="has no profile"):
        keyring.target(block, UPLOADED)
    with pytest.raises(InputError, match=r"theirs\.yaml: `extends` must name a built-in"):
        save_profile(f"extends: {path}".encode(), "theirs.yaml")


def test_a_saved_profile_keeps_its_name_and_commands_find_it(plan, tmp_path):
    name = save_profile(b"extends: hit7020", "../Mans Ābols.yaml")
    assert save_profile(b"extends: hit7020", name.replace(".", " (1).")) == name
    assert save_profile(b"extends: cisco", name) != name
    network = matching.with_block(plan.network, "Alfa", Snmp(host=HOST, profile=name))
    assert targets_of(planner.plan(network), tmp_path)["Alfa"].profile == profile_folder() / name


def test_one_node_without_its_secret_holds_no_other_up(plan):
    network = matching.with_block(plan.network, "Alfa", Snmp(host=HOST))
    network = matching.with_block(network, "Bravo", Snmp(host=HOST, community_env="NOT_SET_HERE"))
    targets, held_back = Keyring().reach(network, NAMED)
    assert list(targets) == ["Alfa"] and "NOT_SET_HERE" in held_back["Bravo"]
    assert matching.sharing_address(network, "Alfa") == ["Bravo"]


@pytest.mark.parametrize(("bravos_port", "count"), [("west", 0), ("east", 2)])
def test_one_agent_may_be_two_nodes_but_one_port_may_not(plan, bravos_port, count):
    network = matching.with_ports(plan.network, "Alfa", {"F1": "west"})
    network = matching.with_ports(network, "Bravo", {"F1": bravos_port})
    with Simulator() as simulator:
        agent = simulator.add("One", lambda: [OpticalPort(p, -3, -15) for p in ("west", "east")])
        found = poll(planner.plan(network), dict.fromkeys(("Alfa", "Bravo"), agent.target()))
    assert sum(m.quantity == "rx_dbm" for m in found.measurements) == count
    assert any("Alfa and Bravo have one address" in w for w in found.warnings) == (not count)


@pytest.mark.parametrize("example", formats.examples())
def test_an_address_changes_no_result(example):
    before = planner.load(example)
    after = matching.with_block(before, before.all_nodes()[-1].id, Snmp(host=HOST))
    assert [node.id for node in after.nodes] == [node.id for node in before.all_nodes()]
    assert after.model_dump(exclude={"nodes"}) == before.model_dump(exclude={"nodes"})


def shown(meter, condition):
    deadline = time.monotonic() + 30
    while not condition(display := meter.display()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return display


def test_a_meter_that_is_unplugged_shows_no_old_level():
    with simulate("thorlabs-pm101", lambda nm: -nm / 100) as url:
        meter = live_meter.LiveMeter(url, "thorlabs-pm101", 1550)
        reading = shown(meter, lambda display: display.reading).reading
        assert reading.power_dbm == pytest.approx(-15.5, abs=0.01)
    assert shown(meter, lambda display: display.error).reading is None
    meter.stop()


def test_a_meter_that_nobody_watches_lets_go_of_its_port(monkeypatch):
    monkeypatch.setattr(live_meter, "UNWATCHED_S", 0.5)
    with simulate("thorlabs-pm101", lambda nm: -9) as url:  # it serves one client at a time
        shown(live_meter.LiveMeter(url, "thorlabs-pm101", 1310), lambda display: display.reading)
        with meters.open_meter(url, "thorlabs-pm101", timeout_s=20) as next_user:
            assert next_user.measure(1310).power_dbm == pytest.approx(-9, abs=0.01)
