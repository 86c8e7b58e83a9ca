"""The plan of a network: every budget, every route, every single failure."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from planner.inputs.errors import InputError
from planner.inputs.fields import SEVERITY, Verdict
from planner.inputs.wording import listed
from planner.links.path import SignalPath
from planner.links.remark import Remark
from planner.network import failures
from planner.network.bare import bare_run, spare_beside
from planner.network.bom import Bill, bill_of_materials
from planner.network.build import edited
from planner.network.links import PlannedLink, plan_link
from planner.network.model import Link, Network
from planner.network.remarks import guessed_lengths, remarks
from planner.network.resolve import Resolver, is_auto
from planner.network.run_voltage import RunVoltage, run_voltages
from planner.network.runs.laying import LaidRun
from planner.network.services import RoutedService, route_services
from planner.network.topology import Topology
from planner.network.trackside import contradictions, unplaced

if TYPE_CHECKING:
    import networkx as nx

# Wraps the links as they are worked through, so that a front end can show how far it has come.
Progress = Callable[[Sequence[Link]], Iterable[Link]]


@dataclass(frozen=True)
class Plan:
    """The results for `network`, as data. `planner.views.plan.worded` adds the sentences."""

    network: Network
    topology: Topology
    routes: Mapping[str, RoutedService]

    @property
    def runs(self) -> Mapping[str, LaidRun]:
        """By id: each with its sections, their joints, and the link that each fiber carries."""
        return self.topology.runs

    @property
    def by_link(self) -> Mapping[str, PlannedLink]:
        return self.topology.links

    @property
    def graph(self) -> "nx.MultiGraph[str]":
        """A networkx multigraph whose edges are keyed by link id and typed by `medium`."""
        return self.topology.graph

    @cached_property
    def run_voltages(self) -> dict[str, RunVoltage]:
        """By id, for each metallic run beside AC traction."""
        return run_voltages(self._resolver)

    @property
    def verdict(self) -> Verdict:
        """The worst of any link, run or service."""
        verdicts: list[Verdict] = [link.budget.verdict for link in self.by_link.values()]
        verdicts += [routed.verdict for routed in self.routes.values()]
        verdicts += [voltage.verdict for voltage in self.run_voltages.values()]
        return max(verdicts, key=SEVERITY.__getitem__, default="pass")

    @cached_property
    def single_points(self) -> list[failures.SinglePoint]:
        return failures.single_points(self.topology, self.routes)

    @cached_property
    def remarks(self) -> list[Remark]:
        """What deserves a look although nothing fails for it."""
        runs = (laid.run for laid in self.runs.values() if laid.run.pairs)
        links = (p.link for p in self.by_link.values() if p.medium != "fiber" and not p.link.run)
        unchecked = unplaced(self.network, chain(runs, links))
        return [
            *unchecked,
            *contradictions(self.network),
            *guessed_lengths(self.network),
            *remarks(self.topology, self.single_points, self.run_voltages),
        ]

    @cached_property
    def bill(self) -> Bill:
        """The bill of materials."""
        return bill_of_materials(self.topology, self.routes)

    @cached_property
    def vc12_used(self) -> Counter[str]:
        """By link."""
        used: Counter[str] = Counter()
        for routed in self.routes.values():
            used.update({link: len(slots) for link, slots in routed.slots.items()})
        return used

    def link_on(self, path: SignalPath) -> PlannedLink | None:
        """What predicts a path: its link, or the bare cable if it is of a run or a spare fiber."""
        if planned := self.by_link.get(path.link):
            if planned.carries(path.fiber) or planned.medium != "fiber":
                return planned
            if (spare := self._bare.get(path.link)) is None:
                spare = self._bare[path.link] = spare_beside(planned)
            return spare
        if path.link not in self.runs or path.link in self.routes:
            return None
        if (key := (path.link, *sorted((path.sender, path.receiver)))) not in self._bare:
            run = self.runs[path.link].run
            self._bare[key] = bare_run(self._resolver, run, path.sender, path.receiver)
        return self._bare[key]

    @cached_property
    def _bare(self) -> dict[object, PlannedLink | None]:
        return {}

    @cached_property
    def _resolver(self) -> Resolver:
        return Resolver(self.network)

    def cut(self, *ids: str) -> dict[str, failures.State]:
        """Each service's state with these links, sites, runs and ducts cut, or places dug."""
        return failures.cut(self.topology, self.routes, failures.find_elements(self.topology, ids))


def plan(network: Network, progress: Progress = iter) -> Plan:
    """Budget every link and route every service."""
    if undecided := [link.id for link in network.links if is_auto(link)]:
        shown = listed(undecided, 5)
        raise InputError(f"`system: auto` is still to be chosen on {shown}: run `railspan design`")
    resolver = Resolver(network)
    links = {link.id: plan_link(resolver, link) for link in progress(network.links)}
    topology = Topology(network.all_nodes(), links, resolver.laid)
    return Plan(network, topology, route_services(network.services, topology))


def what_if(network: Network, link_id: str, changes: Mapping[str, object]) -> PlannedLink:
    """One link planned with some of its keys changed, and nothing else planned again."""
    link = next(link for link in network.links if link.id == link_id)
    # The other links on runs stay, as they open the runs and take their fibers.
    kept = tuple(k for k in network.links if k is link or (k.run and link.run))
    alone = network.model_copy(update={"links": kept, "services": (), "nodes": ()})
    changed = edited(alone, link_id, changes)
    return plan_link(Resolver(changed), changed.links[kept.index(link)])
