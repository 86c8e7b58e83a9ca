"""Polling real nodes into a store, in the background."""

from collections.abc import Mapping
from pathlib import Path

from drivers.snmp import Target
from planner.lab import ports, watch
from planner.lab.polling import poll
from planner.lab.store import Store
from planner.network.plan import Plan

PERIOD_S = 10.0

Wiring = dict[tuple[str, str], tuple[str, str]]
"""For a link and one of its ends, the address and the port that its readings come from."""


def wiring_of(plan: Plan, addresses: Mapping[str, str]) -> Wiring:
    return {
        (planned.link.id, node): (addresses[node], ports.folded(port))
        for node, links in ports.ports_of(plan).items()
        if node in addresses
        for port, planned in links.items()
    }


def _wiring(plan: Plan, targets: Mapping[str, Target]) -> Wiring:
    return wiring_of(plan, {node: target.address for node, target in targets.items()})


class RealWatch(watch.Watch):
    """Polls one wiring with one set of credentials. Its readings make one `batch` in the store."""

    def __init__(self, plan: Plan, targets: Mapping[str, Target], store: Path) -> None:
        super().__init__(plan, PERIOD_S)
        self.targets, self.store, self.wiring = targets, store, _wiring(plan, targets)
        self.batch: int | None = None
        self._used: Wiring = {}
        self._thread.start()

    def rewired(self, plan: Plan, targets: Mapping[str, Target]) -> list[str]:
        """The links whose readings it stored from a port or an address that is theirs no more."""
        addresses = {node: each.address for node, each in {**self.targets, **targets}.items()}
        now = wiring_of(plan, addresses)
        return sorted({end[0] for end, source in self._used.items() if now.get(end) != source})

    def _step(self) -> None:
        plan = self.plan
        found = poll(plan, self.targets)
        if self._is_stopping:  # perhaps because the ports were matched wrongly
            return
        with Store(self.store) as store:
            added = store.add(plan, "dashboard poll", found.measurements, into=self.batch)
        self.batch = added.batch
        ends = {
            (planned.link.id, node)
            for node, result in found.results.items()
            for _, planned in ports.bound(found.ports, node, result)
            if planned
        }
        self._used = self._used | {end: self.wiring[end] for end in ends}
        self.last = found


def silent_nodes(plan: Plan, store: Path | None) -> set[str]:
    """The nodes that gave nothing in the last poll, while this network is polled into `store`."""
    pollers = (each for each in watch.running() if isinstance(each, RealWatch))
    own = (p for p in pollers if (p.plan.network.name, p.store) == (plan.network.name, store))
    return {node for poller in own if poller.last for node in poller.last.errors}


def shared_poller(plan: Plan, targets: Mapping[str, Target], store: Path) -> RealWatch:
    """The one poller of these nodes for this network, however many people watch it.

    It takes over an edited plan. Other ports, addresses or credentials get another poller.
    """
    wanted = (plan.network.name, store, targets, _wiring(plan, targets))
    with watch.starting:
        for each in watch.running():
            if not isinstance(each, RealWatch):
                continue
            if (each.plan.network.name, each.store, each.targets, each.wiring) == wanted:
                each.plan = plan
                return each
        watch.enlist(started := RealWatch(plan, targets, store))
    return started
