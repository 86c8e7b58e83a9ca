"""Polling a network's nodes, through the SNMP driver."""

import os
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from drivers import snmp
from drivers.errors import BadInputError
from planner.inputs.errors import InputError
from planner.inputs.wording import listed
from planner.lab import ports
from planner.lab.measurement import Measurement, now
from planner.lab.store import default_path
from planner.network.model import Snmp
from planner.network.plan import Plan

_PORTS_SHOWN = 12


def profile_folder() -> Path:
    """Where the profiles that were learned in the dashboard lie: beside the default store."""
    return default_path().parent / "profiles"


def target_of(
    block: Snmp, folder: Path | None, variables: Mapping[str, str] = os.environ
) -> snmp.Target:
    """A profile's file is looked for in `folder`, the network file's, then in `profile_folder`."""
    if block.profile and not (folder and (folder / block.profile).is_file()):
        folder = profile_folder()
    return snmp.target_from_block(block.model_dump(), variables, folder)


def targets_of(plan: Plan, folder: Path | None = None) -> dict[str, snmp.Target]:
    """The nodes that have an `snmp` block. Secrets come from the environment."""
    targets, problems = {}, []
    for node in plan.network.all_nodes():
        if node.snmp:
            try:
                targets[node.id] = target_of(node.snmp, folder)
            except BadInputError as error:
                problems.append(f"{node.id}: {error}")
    if problems:
        raise InputError(*problems)
    return targets


@dataclass(frozen=True)
class Poll:
    """One round: each node's result, and the measurements that found a link."""

    time: datetime
    ports: ports.Ports
    results: Mapping[str, snmp.Result]
    measurements: list[Measurement]
    twins: tuple[tuple[str, ...], ...] = ()  # nodes that read the same port of the same agent

    @property
    def errors(self) -> dict[str, str]:
        """Why each node that gave nothing did so."""
        return {node: result.error for node, result in self.results.items() if result.error}

    @property
    def simulated(self) -> bool:
        return any(result.simulated for result in self.results.values())

    @property
    def warnings(self) -> list[str]:
        """The nodes that are left out, and the ports that links name and a real node lacks."""
        found = [
            f"{listed(nodes)} have one address and name the same port, so nothing tells whose "
            "readings they are; none is taken from them until the address is corrected"
            for nodes in self.twins
        ]
        for node, result in self.results.items():
            if not (result.error or result.simulated) and (
                missing := ports.missing(self.ports, node, result)
            ):
                shown = list(dict.fromkeys(reading.port for reading in result.readings))
                found.append(
                    f"{node} has no port named {', '.join(map(repr, missing))}; set port_a or "
                    f"port_b on the link to one of: {listed(shown, _PORTS_SHOWN, ', ')}"
                )
        return found

    def record(self) -> dict[str, Any]:
        """As `railspan poll --json` prints it."""
        return {
            "time": self.time.isoformat(),
            "simulated": self.simulated,
            "readings": [
                {"node": node, "link": planned and planned.link.id}
                | asdict(reading)
                | {"simulated": result.simulated}
                for node, result in self.results.items()
                for reading, planned in ports.bound(self.ports, node, result)
            ],
            "errors": [{"node": node, "error": error} for node, error in self.errors.items()],
            "warnings": self.warnings,
        }


def poll(plan: Plan, targets: Mapping[str, snmp.Target], is_baseline: bool = False) -> Poll:
    """Read every node at once. Ports are bound anew each time, so a node may die and return."""
    links, results, time = ports.ports_of(plan), snmp.poll(targets), now()
    twins = _twins(links, targets)
    told_apart = {n: result for n, result in results.items() if not any(n in t for t in twins)}
    found = ports.measurements(links, told_apart, time)
    if is_baseline:
        found = [m._replace(is_baseline=True) for m in found]
    return Poll(time, links, results, found, twins)


def _twins(links: ports.Ports, targets: Mapping[str, snmp.Target]) -> tuple[tuple[str, ...], ...]:
    """One agent may stand for several nodes, but one of its ports cannot be at two of them."""
    readers = defaultdict(list)
    for node, t in targets.items():
        for port in links.get(node, ()):
            readers[t.address, t.community, t.user, t.context, ports.folded(port)].append(node)
    shared = (tuple(dict.fromkeys(nodes)) for nodes in readers.values())
    return tuple(dict.fromkeys(nodes for nodes in shared if nodes[1:]))
