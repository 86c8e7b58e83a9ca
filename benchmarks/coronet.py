"""Importing and designing CORONET Global, against GNPy loading and designing it.

The physics differs: GNPy places amplifiers on a WDM line system, and Railspan places STM-1
regenerators. Each is timed as a whole process. Install GNPy in an environment of its own, and run

    python benchmarks/coronet.py PATH/TO/THAT/bin/python
"""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import planner
from planner.network.design import design
from timing import RAILSPAN, best_s, report, run

GNPY = """
import logging, sys
from pathlib import Path
from gnpy.tools.json_io import load_equipment, load_network
from gnpy.tools.worker_utils import designed_network
logging.disable(logging.WARNING)
topology = Path(sys.argv[1])
equipment = load_equipment(topology.parent / "eqpt_config.json")
designed_network(equipment, load_network(topology, equipment))
print("designed")
"""

python = sys.argv[1]
package = subprocess.check_output([python, "-c", "import gnpy; print(gnpy.__path__[0])"], text=True)
examples = Path(package.strip()) / "example-data"

for name in ("CONUS", "Global"):
    path = examples / f"CORONET_{name}_Topology.json"
    elements = json.loads(path.read_bytes())["elements"]
    network = planner.load(path)
    sites = {e["metadata"]["location"]["city"] for e in elements if e["type"] == "Roadm"}
    fiber_km = sum(e["params"]["length"] for e in elements if e["type"] == "Fiber")
    link_km = sum(link.length_km for link in network.links)
    assert {node.id for node in network.nodes} == sites
    assert abs(link_km - fiber_km / 2) < 1e-3
    verdict = planner.plan(design(network).network).verdict
    print(f"{name}: {len(sites)} sites, {len(network.links)} links, {link_km:,.0f} km; {verdict}")

assert b"designed" in subprocess.check_output([python, "-c", GNPY, path])
with tempfile.TemporaryDirectory() as folder:
    ours_s = best_s(partial(run, *RAILSPAN, "design", path, "-o", Path(folder) / "out.yaml"), 3)
peer_s = best_s(partial(run, python, "-c", GNPY, path), 3)
report(
    f"Times as fast as GNPy ({ours_s:.2f} s against {peer_s:.2f} s)",
    peer_s / ours_s,
    "x",
    "2 or more",
)
