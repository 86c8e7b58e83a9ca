"""Bytes to and from a serial port or a pyserial URL, within a deadline. No protocol."""

import errno
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import serial
from serial.tools import list_ports

from drivers.errors import BadInputError, InstrumentError

# SerialException is an OSError. What an unplugged POSIX port raises need not be.
if sys.platform == "win32":
    _PORT_ERRORS: tuple[type[Exception], ...] = (OSError,)
else:
    import termios

    _PORT_ERRORS = (OSError, termios.error)

DEFAULT_TIMEOUT_S = 3.0
_QUIET_S = 0.05  # longer than the gaps that a USB adapter leaves inside one reply
_MAX_REPLY_BYTES = 1024
_CHECK_SETTINGS = "check the model and the baud rate"


def serial_ports() -> dict[str, str]:
    """This computer's serial ports, each with its description."""
    return {port.device: port.description for port in sorted(list_ports.comports())}


def show(data: bytes) -> str:
    """Bytes as they can stand in a message."""
    return repr(data[:60])[1:] + ("..." if len(data) > 60 else "")


class Transport:
    """An open port. Whatever goes wrong with it is an `InstrumentError`."""

    def __init__(self, port: serial.Serial, name: str, timeout_s: float) -> None:
        self._port = port
        self.name = name
        self.timeout_s = timeout_s

    def error(self, cause: str) -> InstrumentError:
        return InstrumentError(f"{self.name}: {cause}")

    def garbled(self, question: str, reply: bytes) -> InstrumentError:
        return self.error(f"garbled reply to {question}: {show(reply)}; {_CHECK_SETTINGS}")

    def deadline(self) -> float:
        """The `time.monotonic` by which something begun now must be over."""
        return time.monotonic() + self.timeout_s

    def send(self, data: bytes) -> None:
        with self._plugged_in():
            self._port.write(data)

    def receive(self, question: str, complete: Callable[[bytes], bool], deadline: float) -> bytes:
        """Bytes up to the first that makes them `complete`. Half a reply is never returned."""
        reply = b""
        while not complete(reply):
            if len(reply) > _MAX_REPLY_BYTES:
                raise self.garbled(question, reply)
            if time.monotonic() > deadline:
                raise self._timed_out(question, reply)
            with self._plugged_in():
                reply += self._port.read(1)
        return reply

    def discard_input(self) -> None:
        """Drop whatever came unasked, so that it is not taken for the next answer.

        This reads until the line is quiet: flushing could leave the tail of a late reply, and the
        tail of a number is a number.
        """
        deadline = self.deadline()
        with self._plugged_in():
            if not self._port.in_waiting:
                return
            while self._port.read(_MAX_REPLY_BYTES):
                if time.monotonic() > deadline:
                    raise self.error(f"the device keeps sending unasked; {_CHECK_SETTINGS}")

    def _timed_out(self, question: str, partial: bytes) -> InstrumentError:
        if partial:
            return self.error(
                f"the reply to {question} was cut off or garbled: {show(partial)}; "
                "check the cable, the model and the baud rate"
            )
        return self.error(
            f"no reply to {question} in {self.timeout_s:g} s; is the meter switched on and "
            "connected, and are the model and the baud rate right?"
        )

    @contextmanager
    def _plugged_in(self) -> Iterator[None]:
        try:
            yield
        except serial.SerialTimeoutException:
            raise self.error("the port takes no data; check the cable and its handshake") from None
        except _PORT_ERRORS:
            raise self.error("the connection was lost; was the meter unplugged?") from None


@contextmanager
def connect(
    name: str, baud: int, timeout_s: float, framing: str = "8N1", rtscts: bool = False
) -> Iterator[Transport]:
    """Open a device (`COM3`, `/dev/ttyUSB0`) or a pyserial URL for this program alone."""
    try:
        if name.lower().startswith(("socket://", "rfc2217://")):
            address = urlsplit(name)
            if not (address.hostname and address.port):
                raise ValueError(f"write {address.scheme}://HOST:PORT")
        port = serial.serial_for_url(
            name,
            baudrate=baud,
            bytesize=int(framing[0]),
            parity=framing[1],
            stopbits=int(framing[2]),
            rtscts=rtscts,
            xonxoff=False,  # it would eat bytes of a binary frame
            exclusive=True,
            timeout=_QUIET_S,
            # pyserial's RFC 2217 client refuses to open with a write timeout.
            write_timeout=None if name.lower().startswith("rfc2217://") else timeout_s,
            do_not_open=True,
        )
        _open_within(port, timeout_s)
    except (ValueError, OverflowError) as error:
        raise BadInputError(f"'{name}' cannot be used as a port: {error}") from None
    except _PORT_ERRORS as error:
        raise InstrumentError(f"{name}: cannot be opened: {_why_not_open(name, error)}") from None
    try:
        yield Transport(port, name, timeout_s)
    finally:
        with suppress(*_PORT_ERRORS):
            port.close()


def _open_within(port: serial.Serial, timeout_s: float) -> None:
    """pyserial waits a fixed 5 s for a dead host, and for ever on some Bluetooth ports."""
    opened: Future[None] = Future()

    def attempt() -> None:
        try:
            port.open()
        except Exception as error:
            opened.set_exception(error)
        else:
            opened.set_result(None)

    threading.Thread(target=attempt, daemon=True).start()
    try:
        opened.result(timeout_s)
    except TimeoutError:
        opened.add_done_callback(lambda _: port.close())
        raise TimeoutError(f"no answer in {timeout_s:g} s") from None


def _why_not_open(name: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    if "://" in name:
        cause = str(error.__context__ or "") or error  # pyserial wraps the socket's own error
        return f"{cause}; check the address, and that the device is on"
    # On Windows pyserial gives no error number, and a port in use is a PermissionError.
    if code in (errno.EAGAIN, errno.EBUSY) or "PermissionError" in str(error):
        return "another program is using it"
    if code == errno.EACCES:
        return "permission denied; on Linux, join the group that owns the port (often dialout)"
    if code == errno.ENOENT or "FileNotFoundError" in str(error):
        return "no such port; is the meter plugged in? `railspan meter list` shows the ports"
    return f"{error}; is it a serial port?"
