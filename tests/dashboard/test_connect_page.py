import re
import time

import pytest
from streamlit.testing.v1 import AppTest

import planner
from dashboard.devices import COMMUNITY, MIB, address, multiplexer, requests_to, unknown_device
from drivers.meters.simulator import simulate
from planner import formats
from planner.lab import watch
from planner.lab.polling import profile_folder, targets_of
from planner.lab.store import Store, default_path
from snmp.conftest import agent_process, program  # noqa: F401 (fixtures)
from snmp.test_other_agents import AUTH_KEY, PRIV_KEY, snmpd  # noqa: F401 (a fixture)

NETWORK = """
name: Two links
nodes: [{id: Olaine%s}, {id: Rīga}, {id: Jelgava}]
links:
  - {id: L1, a: Rīga, b: Olaine, length_km: 8, cable: g652d, system: S-1.1}
  - {id: L2, a: Olaine, b: Jelgava, length_km: 9, cable: g652d, system: S-1.1}
"""
# The Connect page after the network in the session's `upload` has been opened as an upload is.
WITH_UPLOAD = """
import streamlit as st
from planner import formats
from planner.dashboard import state
from planner.dashboard.pages import connect, connect_state
from planner.inputs.errors import InputError
if text := st.session_state.pop("given", None):
    state.open_network(formats.read(text.encode(), "theirs.yaml"), "theirs.yaml")
    connect_state.set_polling(True)
    try:
        connect_state.real_watch()
    except InputError as error:
        st.error(str(error))
connect.page()
st.session_state["network now"] = state.current_plan().network
"""


@pytest.fixture(autouse=True)
def no_poller_is_left_running():
    yield
    for each in watch.running():
        each.stop(wait=True)


@pytest.fixture
def connect(open_page, tmp_path):
    """The page, on a network named on the command line whose Olaine has this `snmp` block."""

    def run(block=None, **options):
        path = tmp_path / "line.yaml"
        path.write_text(NETWORK % (f", snmp: {block}" if block else ""), encoding="utf-8")
        open_page("connect", path, **options)
        return AppTest.from_string(WITH_UPLOAD, default_timeout=60).run()

    return run


@pytest.fixture
def mux():
    with multiplexer({"1/1": -14.2, "1/2": -15.5, "1/3": None}) as agent:
        yield agent


def named(widgets, label):
    return next(widget for widget in widgets if said([widget], "label") == label)


def said(elements, part="value"):
    return re.sub("[\\\\\u2060]", "", " ".join(getattr(each, part) for each in elements))


def press(app, label):
    assert not named(app.button, label).click().run().exception


def log_in(app, agent=None, community=COMMUNITY):
    if agent:
        named(app.text_input, "Address").set_value(address(agent))
    named(app.text_input, "Community").set_value(community)
    press(app, "Test")


def match(app, link, port):
    box = next(box for box in app.selectbox if box.label.startswith(f"Port of {link}"))
    assert not box.set_value(port).run().exception


def upload_network(app, block):
    app.session_state["given"] = NETWORK % f", snmp: {block}"
    assert not app.run().exception


def network(app):
    return app.session_state["network now"]


def powers(app, table=0, column="Rx (dBm)"):
    return dict(zip(*(app.dataframe[table].value[name] for name in ("Port", column)), strict=True))


def stored():
    with Store(default_path()) as store:
        rx = (m for m in store.readings("Two links") if m.quantity == "rx_dbm")
        return {(m.link, round(m.value, 1)) for m in rx}


def wait_for(app, condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline and not app.run().exception
        time.sleep(0.1)


def test_from_an_address_to_stored_readings(connect, mux, tmp_path, monkeypatch):
    app = connect()
    assert named(app.button, "Start polling").disabled
    log_in(app, mux)
    assert powers(app) == {"1/1": "-14.2", "1/2": "-15.5", "1/3": "no light"}
    assert "SIMULATED" in said(app.markdown) and "L1 and L2 until a port" in said(app.warning)
    match(app, "L1", "1/1")
    match(app, "L2", "1/2")
    assert not app.warning
    press(app, "Start polling")
    wait_for(app, lambda: "1 of 1 node answered, with readings of L1 and L2" in said(app.caption))
    assert stored() == {("L1", -14.2), ("L2", -15.5)}
    press(app, "Stop polling")
    assert not watch.running()

    saved = formats.write(network(app), "n.yaml")
    on_disk = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    assert not any(b"s3cret" in data for data in (saved, *on_disk))
    monkeypatch.setenv(f"RAILSPAN_COMMUNITY_127_0_0_1_{mux.port}", COMMUNITY)
    for name in ("n.yaml", "n.xlsx"):  # so that `railspan poll` reaches it too
        again = formats.read(formats.write(network(app), name), name)
        assert targets_of(planner.plan(again)) == {"Olaine": mux.target()}


def watching(open_page, tmp_path, mux):
    """The Watch page, once it has polled Olaine."""
    block = f", snmp: {{host: '{address(mux)}', timeout_s: 0.2, retries: 0}}"
    text = (NETWORK % block).replace("L1,", "L1, port_b: 1/1,").replace("L2,", "L2, port_a: 1/2,")
    (tmp_path / "line.yaml").write_text(text, encoding="utf-8")
    app = open_page("watch", tmp_path / "line.yaml")
    app.toggle[0].set_value(True).run()
    wait_for(app, lambda: "SIMULATED" in said(app.markdown))
    return app


def test_watch_says_when_it_has_stopped_polling(open_page, tmp_path):
    with multiplexer({"1/1": -14.2, "1/2": -15.5}, "public") as mux:
        app = watching(open_page, tmp_path, mux)
        assert "not polling" not in said(app.warning)
        for is_on in (False, True, False):  # with no rerun between
            assert app.toggle[0].set_value(is_on).run().toggle[0].value == is_on
    assert "The dashboard is not polling. The last poll was on" in said(app.warning)
    assert not app.success


def test_watch_says_that_a_real_reading_hides_simulated_polls(open_page, tmp_path, railspan):
    (tmp_path / "t.csv").write_text("link,loss_db\nL1,4", encoding="utf-8")
    with multiplexer({"1/1": None, "1/2": -15.5}, "public") as mux:
        app = watching(open_page, tmp_path, mux)
        railspan("import", tmp_path / "line.yaml", tmp_path / "t.csv")
        assert "Its readings are left out, since real ones" in said(app.run().warning)


def test_a_failed_test_changes_nothing(connect, mux):
    app = connect()
    before = network(app)
    named(app.text_input, "Timeout (s)").set_value("0,1")
    log_in(app, mux, "wrong-word")
    assert "the community is wrong" in said(app.error) and "wrong-word" not in said(app.error)
    assert network(app) == before and not app.dataframe
    assert named(app.text_input, "Address").value == address(mux)


def test_the_poller_follows_the_ports_and_a_wrong_match_can_be_withdrawn(connect, mux):
    app = connect()
    log_in(app, mux)
    match(app, "L1", "1/2")
    match(app, "L2", "1/1")
    press(app, "Start polling")
    wait_for(app, lambda: "node answered" in said(app.caption))
    match(app, "L1", "1/1")  # and L2 gets the port that L1 had
    wait_for(app, lambda: len(stored()) == 4)
    assert len(watch.running()) == 1 and "L1 and L2 from another port" in said(app.warning)
    press(app, "Withdraw those polls")
    assert stored() == {("L1", -14.2), ("L2", -15.5)} and not app.warning


def test_the_poller_follows_a_new_community(connect, mux):
    app = connect()
    log_in(app, mux)
    press(app, "Start polling")
    mux._community = "changed-since"
    log_in(app, community="changed-since")
    assert [each.targets["Olaine"].community for each in watch.running()] == ["changed-since"]
    press(app, "Remove the address")
    assert not watch.running() and network(app).nodes[0].snmp is None


def test_a_named_file_asks_only_for_the_secret_that_is_not_set(connect, mux):
    app = connect(f"{{host: 127.0.0.1, port: {mux.port}, community_env: NOT_SET_HERE}}")
    before = network(app)
    press(app, "Test")
    assert "Type the community" in said(app.error)
    log_in(app)
    assert powers(app)["1/1"] == "-14.2" and network(app) == before


def test_an_upload_sends_no_variable_until_its_user_says_so(connect, mux, monkeypatch):
    monkeypatch.setenv("OTHER_SECRET", COMMUNITY)
    app, heard = connect(), requests_to(mux)
    upload_network(app, f"{{host: 127.0.0.1, port: {mux.port}, community_env: OTHER_SECRET}}")
    assert "has not been tested" in said(app.error) and not watch.running()
    press(app, "Test")
    assert "Type the community" in said(app.error) and not heard
    named(app.checkbox, f"Send this computer's variable OTHER_SECRET to {address(mux)}").check()
    press(app, "Test")
    assert powers(app)["1/1"] == "-14.2"


def test_an_upload_gets_no_secret_that_was_typed_for_another_address(connect, mux):
    app = connect()
    log_in(app, mux)
    variable = network(app).nodes[0].snmp.community_env
    with multiplexer({"1/1": -20}) as other:
        heard = requests_to(other)
        named(app.text_input, "Community").set_value(COMMUNITY)
        upload_network(app, f"{{host: 127.0.0.1, port: {other.port}, community_env: {variable}}}")
        assert named(app.text_input, "Community").value == ""
        press(app, "Test")
        assert "Type the community" in said(app.error) and not heard


def test_a_class_is_offered_nothing(connect):
    app = connect(to_class=True)
    assert "open to a class" in said(app.info)
    assert not (app.text_input or app.button or app.selectbox or app.file_uploader)


def test_learning_from_a_mib_and_confirming_it(connect):
    with unknown_device({"dbm": -15.3}) as device:
        app = connect()
        log_in(app, device)
        assert "no optical power" in said(app.warning)
        app.file_uploader[0].set_value([("notes.txt", b"no MIB", "text/plain")]).run()
        press(app, "Learn from these MIBs")
        assert "notes.txt: holds no MIB" in said(app.error)
        app.file_uploader[0].set_value([(MIB.name, MIB.read_bytes(), "text/plain")]).run()
        press(app, "Learn from these MIBs")
        press(app, "Use this profile")
        assert powers(app)["STM-1 west"] == "-15.3"
        assert "no meter has confirmed" in said(app.warning)

        named(app.text_input, "Meter's level (dBm)").set_value("-24")
        press(app, "Record at this level")
        assert "within 3 dB" in said(app.info) and "Use this profile" not in said(
            app.button, "label"
        )
        press(app, "Discard the last")
        named(app.text_input, "Meter's level (dBm)").set_value("-15,1")
        press(app, "Record at this level")
        press(app, "Use this profile")
        assert "no meter has confirmed" not in said(app.warning)
    assert (profile_folder() / network(app).nodes[0].snmp.profile).is_file()


def test_learning_with_the_attenuator_and_the_live_meter(connect, monkeypatch):
    monkeypatch.setattr("drivers.meters.serial_ports", dict)
    light = {"dbm": -12.3}
    with unknown_device(light) as device, simulate("thorlabs-pm101", lambda _: light["dbm"]) as url:
        app = connect()
        log_in(app, device)
        named(app.selectbox, "Model").set_value("thorlabs-pm101")
        named(app.text_input, "Serial port").set_value(url)
        named(app.toggle, "Show its level").set_value(True).run()
        for light["dbm"] in (-12.3, -19.4):
            wait_for(app, lambda: f"**{light['dbm']:.2f} dBm**" in said(app.markdown))
            press(app, "Take the meter's level")
            press(app, "Record at this level")
        assert "SIMULATED" in said(app.markdown) and "raw x 0.1 dBm" in said(app.info)
        press(app, "Use this profile")
        assert powers(app)["STM-1 west"] == "-19.4"
        light["dbm"] = None
        wait_for(app, lambda: "**dark**" in said(app.markdown))
        press(app, "Take the meter's level")
        assert "no level to take" in said(app.error)
        named(app.toggle, "Show its level").set_value(False).run()


@pytest.mark.parametrize(("user", "cipher"), [("sha-aes256", "aes256"), ("signed", "none")])
def test_version_3_against_net_snmp(connect, snmpd, user, cipher):  # noqa: F811
    app = connect()
    named(app.radio, "SNMP version").set_value("3").run()
    typed = {"Address": f"127.0.0.1:{snmpd}", "User": user, "Timeout (s)": "10"}
    for label, text in (typed | {"Authentication key": AUTH_KEY, "Privacy key": PRIV_KEY}).items():
        named(app.text_input, label).set_value(text)
    named(app.selectbox, "Cipher").set_value(cipher)
    press(app, "Test")
    assert "-12.3" in powers(app).values()
    assert b"phrase" not in formats.write(network(app), "n.yaml")
    press(app, "Test")  # with the keys left blank
    assert "-12.3" in powers(app).values() and not app.error
