"""Events found on the curves alone, against the instruments' own tables.

Usage: python benchmarks/real_traces.py FOLDER, with .sor files anywhere under it.
"""

import sys
from collections import Counter
from pathlib import Path

from drivers.otdr import parse_sor
from drivers.otdr.survey import read_curve


def agreement(traces):
    """The `listed` events of 0.3 dB or more, those `agreed` within 0.1 dB, and `false` steps."""
    counts = Counter(listed=0, agreed=0, false=0)
    for trace in traces:
        curve = read_curve(trace)
        near_km = 3 * curve.resolution_km
        for event in trace.events:
            if event.kind.endswith("reflective") and abs(event.loss_db) >= 0.3:
                there = (s for s in curve.steps if abs(s.distance_km - event.distance_km) < near_km)
                counts["listed"] += 1
                counts["agreed"] += any(abs(s.loss_db - event.loss_db) <= 0.1 for s in there)
        counts["false"] += sum(
            all(abs(step.distance_km - event.distance_km) > near_km for event in trace.events)
            for step in curve.steps
            if abs(step.loss_db) >= 0.1 and step.distance_km > 0
        )
    return dict(counts)


if __name__ == "__main__":
    files = {path.read_bytes() for path in Path(sys.argv[1]).rglob("*.sor")}
    print(len(files), "distinct traces:", agreement(map(parse_sor, files)))
