"""How the time to design a line grows from 100 sites to 1,000. Times are of the CPU."""

import random
import resource
import tempfile
import time
from pathlib import Path

from planner import formats
from planner.formats.stations import StationOptions
from planner.network.design import design
from planner.network.design.whole_line import with_advice
from timing import RAILSPAN, report, run


def site_table(sites, with_traffic):
    """Sites 3 to 5 km apart: of each nine, three stations, five masts and a crossing."""
    rng, km, rows = random.Random(1), 0, ["site,km,kind,e1"]
    for n in range(sites):
        kind = "station" if n % 3 == 0 else "crossing" if n % 9 == 1 else "mast"
        rows.append(f"S{n},{km:.1f},{kind},{1 if with_traffic and n else ''}")
        km += rng.uniform(3, 5)
    return "\n".join(rows).encode()


def designing_s(table):
    """From the table's bytes to the designed network, the other shape included."""
    start = time.process_time()
    designed = with_advice(design(formats.read(table, "t.csv", stations=StationOptions(ring=True))))
    assert all(choice.bridged for choice in designed.choices)
    return time.process_time() - start


def command_s(table):
    """The whole `railspan design`, which also plans, prints and writes the result."""
    with tempfile.TemporaryDirectory() as folder:
        (source := Path(folder) / "t.csv").write_bytes(table)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run(*RAILSPAN, "design", source, "--ring", "-o", Path(folder) / "t.yaml")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


designing_s(site_table(10, True))  # imports, and the catalogue
for with_traffic in (False, True):
    print("With an E1 from every site" if with_traffic else "With no traffic")
    small, large = (site_table(sites, with_traffic) for sites in (100, 1000))
    for what, timed in (("designed", designing_s), ("the whole command", command_s)):
        # In turns, so that both meet the same changes in the machine's speed.
        small_s, large_s = map(
            min, zip(*((timed(small), timed(large)) for _ in range(4)), strict=True)
        )
        report(f"  1,000 sites, {what}", large_s, "s", "none")
        report("    over the time of 100", large_s / small_s, "x", "12 or less")
