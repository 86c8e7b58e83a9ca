"""Poll 100 simulated nodes, 10 of them dead, and compare with what one dead node costs.

Run: python benchmarks/poll_nodes.py
"""

import sys
import time

from drivers.snmp import Result, Target, poll
from drivers.snmp.simulator import DslLine, E1Port, MuxPort, OpticalPort, Simulator

NODES, DEAD, ALLOWANCE_S = 100, 10, 5
PORTS: list[MuxPort] = [
    OpticalPort("STM-1 west", -2.0, -17.5),
    OpticalPort("STM-1 east", -2.5, -21.0),
    *(E1Port(f"E1 {number}") for number in range(1, 9)),
    DslLine("SHDSL 1", "shdsl", 21, 9, 2048),
]


def timed(targets: dict[str, Target]) -> tuple[float, list[Result]]:
    start = time.perf_counter()
    results = poll(targets)
    return time.perf_counter() - start, list(results.values())


def main() -> int:
    with Simulator() as simulator:
        agents = [simulator.add(f"node {number}", lambda: PORTS) for number in range(NODES)]
        for agent in agents[:: NODES // DEAD]:
            agent.dead = True
        targets = {str(agent.port): agent.target() for agent in agents}
        dead_s, _ = timed({"dead": agents[0].target()})
        live_s, (one,) = timed({"live": agents[1].target()})
        all_s, results = timed(targets)
        only_live_s, _ = timed({str(a.port): a.target() for a in agents if not a.dead})
    complete = sum(len(result.readings) == len(one.readings) for result in results)
    print(f"one live node ({len(one.readings)} readings): {live_s * 1000:.0f} ms")
    print(f"one dead node: {dead_s:.2f} s")
    print(f"{NODES - DEAD} live nodes alone: {only_live_s:.2f} s")
    print(f"{NODES} nodes, {DEAD} dead: {all_s:.2f} s, {complete} read in full")
    print(f"over one dead node: {all_s - dead_s:+.2f} s (target: at most {ALLOWANCE_S} s)")
    return 0 if complete == NODES - DEAD and all_s <= dead_s + ALLOWANCE_S else 1


if __name__ == "__main__":
    sys.exit(main())
