import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from drivers.snmp import Target, decode, poll
from drivers.snmp.profile import load_profile
from drivers.snmp.simulator import Simulator
from drivers.snmp.walkfile import parse_walk


@pytest.fixture
def snmprec():
    """A .snmprec file's text from {oid: value}. A value is an int, text, or (type, value)."""

    def build(rows):
        typed = {
            oid: value if isinstance(value, tuple) else (2 if isinstance(value, int) else 4, value)
            for oid, value in rows.items()
        }
        order = sorted(typed, key=lambda oid: [int(arc) for arc in oid.split(".")])
        return "".join(f"{oid}|{typed[oid][0]}|{typed[oid][1]}\n" for oid in order)

    return build


@pytest.fixture
def device(snmprec):
    """The result for a synthetic device with these rows."""

    def read(rows, profile=None):
        walk = parse_walk(snmprec(rows).encode(), "synthetic")
        return decode(walk, load_profile(profile) if profile else None)

    return read


@pytest.fixture
def simulator():
    with Simulator() as running:
        yield running


@pytest.fixture(scope="session")
def program():
    """The path of a program; the test is skipped without it."""

    def find(name):
        folders = [str(Path(sys.executable).parent), os.environ.get("PATH", ""), "/usr/sbin"]
        return shutil.which(name, path=os.pathsep.join(folders)) or pytest.skip(f"no {name}")

    return find


@pytest.fixture(scope="session")
def agent_process():
    """Run `command(port)` on a free port, until it answers `community`."""

    @contextmanager
    def run(command, community, folder):
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        settings = {"SNMPSIM_ALLOW_ROOT": "true", "MIBS": "", "SNMP_PERSISTENT_DIR": str(folder)}
        with (folder / "log").open("wb") as log:
            process = subprocess.Popen(
                command(port), env=os.environ | settings, stdout=log, stderr=log
            )
        try:
            target = Target("127.0.0.1", port, community=community, timeout_s=1, retries=0)
            deadline = time.monotonic() + 90
            while poll({"agent": target})["agent"].error:
                assert process.poll() is None, (folder / "log").read_text(encoding="utf-8")
                assert time.monotonic() < deadline
                time.sleep(0.2)
            yield port
        finally:
            process.kill()
            process.wait()

    return run
