"""Puts a simulated meter on a loopback TCP socket, which pyserial opens like a port."""

import selectors
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from drivers.errors import BadInputError
from drivers.meters.simulated import SIMULATED, Light, SimulatedMeter

_HOST = "127.0.0.1"
_POLL_S = 0.05


@contextmanager
def simulate(model: str, light: Light, port: int = 0) -> Iterator[str]:
    """Run a meter of `model`, and give its `socket://` URL. Port 0 is any free one.

    `light` is called once for each sample, on the simulator's thread, with the wavelength in nm
    that the meter is set to. It returns dBm, or None for no light.
    """
    if model.casefold() not in SIMULATED:
        raise BadInputError(f"no simulator for '{model}'; choose from {', '.join(SIMULATED)}")
    meter = SIMULATED[model.casefold()](light)
    try:
        listener = socket.create_server((_HOST, port))
    except (OSError, OverflowError):
        raise BadInputError(f"cannot listen on TCP port {port}; is it in use?") from None
    stop = threading.Event()
    thread = threading.Thread(target=_serve, args=(listener, meter, stop), daemon=True)
    url = f"socket://{_HOST}:{listener.getsockname()[1]}"
    thread.start()
    try:
        yield url
    finally:
        stop.set()
        thread.join()


def _serve(listener: socket.socket, meter: SimulatedMeter, stop: threading.Event) -> None:
    """Serve one client at a time, as a serial line would. The meter keeps its settings."""
    with listener:
        while _readable(listener, stop):
            with suppress(OSError), listener.accept()[0] as client:
                client.settimeout(1)  # a client that never reads must not block `stop`
                pending = b""
                while _readable(client, stop) and (data := client.recv(4096)):
                    replies, pending = meter.feed(pending + data)
                    client.sendall(replies)


def _readable(connection: socket.socket, stop: threading.Event) -> bool:
    """Wait for data or a client; False once told to stop."""
    with selectors.DefaultSelector() as selector:
        selector.register(connection, selectors.EVENT_READ)
        while not stop.is_set():
            if selector.select(_POLL_S):
                return True
    return False
