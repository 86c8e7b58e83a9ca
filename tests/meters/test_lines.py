"""The drivers over real sockets and a pty."""

import os
import socket
import sys
import threading
import time

import pytest

from drivers.errors import BadInputError, InstrumentError
from drivers.meters import MODELS, open_meter
from drivers.meters.simulator import simulate
from drivers.meters.transport import Transport, connect
from meters.bench import Device, ScriptedPort, Unplugged, on_pty, on_socket

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")
either_line = pytest.mark.parametrize("line", [on_socket, pytest.param(on_pty, marks=posix)])
every_model = pytest.mark.parametrize("model", MODELS)


def read(railspan, port, model, *options):
    return railspan("meter", "read", port, "--model", model, "--wavelength", "1310nm", *options)


@every_model
def test_a_simulator_takes_its_power_from_the_callable(model):
    light = {1310: -12.34, 1550: 0.0, 1490: None, 1625: 35.0}
    with simulate(model, light.get) as url, open_meter(url, model) as meter:
        readings = [meter.measure(nm, 2) for nm in light]
    assert url.startswith("socket://127.0.0.1:")
    assert [r.power_dbm for r in readings] == pytest.approx([-12.34, 0, None, None], abs=1e-3)
    blinded = "implausible" if model == "fhp2" else "over_range"
    assert [r.status for r in readings] == ["ok", "ok", "dark", blinded]


@every_model
def test_the_command_reports_the_mean_and_the_spread(railspan, model):
    powers = iter([-10, -10, -20])
    with simulate(model, lambda nm: next(powers)) as url:
        result = read(railspan, url, model.upper(), "--samples", 3, "--json")
    assert (result.exit_code, result.json["status"], result.json["wavelength_nm"]) == (
        0,
        "ok",
        1310,
    )
    assert result.json["power_dbm"] == pytest.approx(-11.549, abs=1e-3)  # 70 uW
    assert result.json["spread_db"] == pytest.approx(10, abs=1e-3)


def test_a_simulated_meter_says_so(railspan):
    with simulate("thorlabs-pm101", lambda nm: -7.5) as url:
        assert "simulated" in read(railspan, url, "thorlabs-pm101").stdout
        assert read(railspan, url, "thorlabs-pm101", "--json").json["simulated"] is True


def test_a_simulator_serves_one_client_after_another(railspan):
    powers = iter([-7.5] * 5 + [None])
    with simulate("fhp2", lambda nm: next(powers)) as url:
        lit, dark = read(railspan, url, "fhp2"), read(railspan, url, "fhp2", "--json")
    assert lit.stdout == "-7.50 dBm at 1310 nm\nMean of 5 samples, spread 0.00 dB.\n"
    assert (dark.exit_code, dark.json["status"], dark.json["power_dbm"]) == (3, "dark", None)


@posix
@every_model
def test_over_a_pty(railspan, model):
    with on_pty(Device(model)) as port:
        assert read(railspan, port, model, "--json").json["power_dbm"] == -20


def unplug(reply):
    raise Unplugged


FAULTS = {
    "silent": (lambda reply: b"", "no reply to"),
    "cut off": (lambda reply: reply[:-2], "was cut off"),
    "garbled": (lambda reply: b"\xf8\x80" + reply[2:], "garbled reply"),
    "endless": (lambda reply: b"7" * 2000, "garbled reply"),
    "unplugged": (unplug, "unplugged"),
}


@either_line
@pytest.mark.parametrize("model", ["keysight-816x", "fhp2"])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_ends_in_time_with_its_cause_and_no_number(railspan, line, model, fault):
    rewrite, message = FAULTS[fault]
    with line(Device(model, rewrite)) as port:
        started = time.monotonic()
        result = read(railspan, port, model, "--timeout", "500ms", "--json")
        assert time.monotonic() - started < 5
    assert (result.exit_code, result.stdout) == (3, "")
    assert message in result.stderr


def test_a_wavelength_that_the_head_ignores(railspan):
    with simulate("thorlabs-pm101", lambda nm: -20) as url:
        result = railspan("meter", "read", url, "--model=thorlabs-pm101", "--wavelength=2um")
    assert (result.exit_code, result.stdout) == (3, "")
    assert "did not take the wavelength 2000 nm and is on 850 nm" in result.stderr


def test_the_wrong_model(railspan):
    with simulate("fhp2", lambda nm: -20) as url:
        result = read(railspan, url, "newport-1830c", "--timeout", "0.2")
    assert result.exit_code == 3
    assert "model" in result.stderr


@either_line
def test_a_reply_that_comes_after_the_timeout_is_dropped(line):
    timed_out, sent = threading.Event(), threading.Event()

    def late_once(reply):
        if sent.is_set():
            return reply
        timed_out.wait(5)
        sent.set()
        return b"-33.3\n"

    device = Device("keysight-816x", late_once)
    with line(device) as port, open_meter(port, "keysight-816x", timeout_s=0.5) as meter:
        with pytest.raises(InstrumentError, match="no reply"):
            meter.measure(1310)
        timed_out.set()
        sent.wait(5)
        time.sleep(0.2)
        assert meter.measure(1310).power_dbm == -20


class Dripping(ScriptedPort):
    in_waiting = 1

    def read(self, size):
        time.sleep(0.01)
        return b"1"


def test_a_steady_drip_does_not_put_off_the_deadline():
    transport = Transport(Dripping([]), "COM1", 0.1)
    with pytest.raises(InstrumentError, match="cut off"):
        transport.receive("D?", lambda reply: False, transport.deadline())
    with pytest.raises(InstrumentError, match="keeps sending"):
        transport.discard_input()


@posix
def test_termios_error_is_an_unplugged_meter():
    import termios

    class Gone(ScriptedPort):
        def write(self, data):
            raise termios.error(5, "Input/output error")

    with pytest.raises(InstrumentError, match="unplugged"):
        Transport(Gone([]), "COM1", 0.1).send(b"D?")


@posix
def test_a_port_is_held_alone(railspan):
    with on_pty(Device("fhp2")) as port, open_meter(port, "fhp2"):
        result = read(railspan, port, "fhp2")
    assert result.exit_code == 3
    assert "another program is using it" in result.stderr


@posix
def test_flow_control_bytes_pass_through_a_binary_frame():
    device = Device("fhp2", lambda reply: reply[:5] + b"\x11\x13" + reply[7:])
    with on_pty(device) as port, open_meter(port, "fhp2") as meter:
        assert meter.measure(1310, 1).raw == ("aa 01 80 00 00 11 13 20 41 00 02 03 00",)


@posix
@pytest.mark.parametrize(
    ("model", "override", "baud"),
    [
        ("thorlabs-pm101", None, 115200),
        ("newport-1830c", None, 9600),
        ("newport-1936r", None, 38400),
        ("fhp2", None, 9600),
        ("keysight-816x", 19200, 19200),
    ],
)
def test_the_baud_rate_is_set(model, override, baud):
    """A pty carries data at any rate, so the setting itself is looked at."""
    import termios

    with on_pty(Device(model)) as port, open_meter(port, model, baud=override):
        descriptor = os.open(port, os.O_RDONLY | os.O_NOCTTY)
        speed = termios.tcgetattr(descriptor)[5]
        os.close(descriptor)
    assert speed == getattr(termios, f"B{baud}")


def test_a_port_that_is_not_there(railspan, tmp_path):
    result = read(railspan, tmp_path / "ttyUSB9", "fhp2")
    assert result.exit_code == 3
    assert "no such port" in result.stderr


def test_a_socket_that_nobody_listens_on(railspan):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        result = read(railspan, f"socket://127.0.0.1:{unused.getsockname()[1]}", "fhp2")
    assert result.exit_code == 3
    assert "cannot be opened" in result.stderr


def test_opening_is_bounded_by_the_timeout(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr("serial.urlhandler.protocol_loop.Serial.open", lambda _: released.wait(5))
    with (
        pytest.raises(InstrumentError, match=r"no answer in 0\.1 s"),
        connect("loop://", 9600, 0.1),
    ):
        pass
    released.set()


@pytest.mark.parametrize(
    ("port", "model", "options", "message"),
    [
        ("loop://", "thorlabs-pm100", [], "did you mean 'thorlabs-pm101'"),
        ("loop://", "mine.yaml", [], "cannot be read"),
        ("loop://", "fhp2", ["--slot", 2], "has no slots"),
        ("loop://", "fhp2", ["--samples", 0], "--samples"),
        ("loop://", "fhp2", ["--timeout", "9d"], "timeout"),
        ("tcp://127.0.0.1:1", "fhp2", [], "cannot be used as a port"),
        ("socket://127.0.0.1", "fhp2", [], "socket://HOST:PORT"),
    ],
)
def test_bad_input(railspan, port, model, options, message):
    result = read(railspan, port, model, *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_simulator_on_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        simulator = simulate("fhp2", lambda nm: 0, taken.getsockname()[1])
        with pytest.raises(BadInputError, match="in use"), simulator:
            pass


def test_list(railspan, monkeypatch):
    monkeypatch.setattr("drivers.meters.serial_ports", lambda: {"COM3": "USB Serial Port"})
    found = railspan("meter", "list", "--json").json
    assert found["ports"] == [{"port": "COM3", "description": "USB Serial Port"}]
    assert {model["model"] for model in found["models"]} == {
        *("thorlabs-pm101", "newport-1830c", "newport-1936r", "keysight-816x", "fhp2")
    }
    assert "real hardware" in railspan("meter", "list").stdout
