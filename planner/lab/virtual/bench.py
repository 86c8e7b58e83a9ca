"""The virtual lab on loopback sockets, where the real drivers can read it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from drivers.meters.simulator import simulate
from drivers.snmp import Target
from drivers.snmp.simulator import Agent, Simulator
from planner.errors import InputError
from planner.lab.loss_test import LossTest
from planner.lab.virtual.lab import VirtualLab

METER_MODEL = "thorlabs-pm101"


class Patch:
    """What the simulated meter is connected to: its source, or the link of a test."""

    def __init__(self, lab: VirtualLab) -> None:
        self._lab = lab
        self._state: tuple[LossTest | None, bool] = (None, False)

    def to_source(self, test: LossTest | None = None) -> None:
        self._state = (test, False)

    def to_link(self, test: LossTest) -> None:
        if not test.is_optical:
            raise InputError(f"{test.planned.link.id} is copper, and the meter is an optical one")
        self._state = (test, True)

    def light_dbm(self, wavelength_nm: float) -> float | None:
        """The source follows the meter's wavelength."""
        test, is_through = self._state
        if test and is_through:
            return self._lab.through_dbm(replace(test, at=wavelength_nm))
        return self._lab.reference_dbm(test)


@dataclass(frozen=True)
class Bench:
    """Running instruments. Set an agent's `dead` to silence its node."""

    lab: VirtualLab
    agents: Mapping[str, Agent]
    meter_url: str
    patch: Patch

    @property
    def targets(self) -> dict[str, Target]:
        """What to poll."""
        return {node: agent.target() for node, agent in self.agents.items()}


@contextmanager
def serve(lab: VirtualLab, wanted: Mapping[str, Target] | None = None) -> Iterator[Bench]:
    """An SNMP agent for each node and a meter, on free ports of the loopback address.

    A node in `wanted` takes the port and the community of that target.
    """
    patch = Patch(lab)
    with Simulator() as simulator, simulate(METER_MODEL, patch.light_dbm) as meter_url:
        agents = {}
        for node in lab.ports:
            target = (wanted or {}).get(node)
            place = (target.community, target.port) if target else ("public", 0)
            agents[node] = simulator.add(node, partial(lab.mux_ports, node), *place)
        yield Bench(lab, agents, meter_url, patch)
