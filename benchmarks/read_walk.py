"""Time `railspan snmp read` on a synthetic walk of 650,000 rows and 40 MB, in both formats.

Run: python benchmarks/read_walk.py
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

ROWS, INTERFACES, MODULES = 650_000, 2_000, 500
DOM = "1.3.6.1.4.1.2636.3.60.1.1.1.1"


def rows() -> Iterator[tuple[str, int | str]]:
    """A router's interfaces and modules, and then the routes that make a real walk so long."""
    for index in range(1, INTERFACES + 1):
        yield f"1.3.6.1.2.1.2.2.1.2.{index}", f"xe-0/{index // 48}/{index % 48}"
        yield from ((f"1.3.6.1.2.1.2.2.1.{column}.{index}", 1) for column in (7, 8, 14, 20))
    for index in range(1, MODULES + 1):
        yield from ((f"{DOM}.{column}.{index}", -200 - index) for column in (5, 7))
    for route in range(ROWS - 5 * INTERFACES - 2 * MODULES):
        address = ".".join(map(str, route.to_bytes(3)))
        oid = f"1.3.6.1.2.1.4.24.4.1.{route % 16}.10.{address}.255.255.255.0.0.127.0.0.1"
        yield oid, route if route % 4 else f"route {route}"


def snmprec(oid: str, value: int | str) -> str:
    return f"{oid}|{2 if isinstance(value, int) else 4}|{value}\n"


def snmpwalk(oid: str, value: int | str) -> str:
    return f".{oid} = " + (
        f"INTEGER: {value}\n" if isinstance(value, int) else f'STRING: "{value}"\n'
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for line in (snmprec, snmpwalk):
            path = Path(folder) / f"router.{line.__name__}"
            path.write_text("".join(line(*row) for row in rows()), encoding="ascii")
            command = [sys.executable, "-m", "planner", "snmp", "read", str(path), "--json"]
            start = time.perf_counter()
            output = subprocess.run(command, capture_output=True, check=True).stdout
            seconds = time.perf_counter() - start
            powers = sum(r["quantity"].endswith("_dbm") for r in json.loads(output)["readings"])
            size_mb = path.stat().st_size / 1e6
            print(f"{path.name}: {ROWS:,} rows, {size_mb:.0f} MB, {powers} powers, {seconds:.1f} s")


if __name__ == "__main__":
    main()
