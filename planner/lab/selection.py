"""Which readings to judge: a store's and a file's, and either the real or the simulated ones."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

from planner.lab.assessment import Assessment, assess
from planner.lab.measurement import Measurement
from planner.lab.store import Store
from planner.links.remark import Remark
from planner.network.plan import Plan


class Selection(NamedTuple):
    """Readings of one kind, and a word on those that were left out."""

    measurements: list[Measurement]
    notes: tuple[Remark, ...]

    def assessed(
        self, plan: Plan, max_age: timedelta | None = None, silent: Collection[str] = ()
    ) -> Assessment:
        found = assess(plan, self.measurements, max_age=max_age, silent=silent)
        return replace(found, notes=(*self.notes, *found.notes))


def select(
    plan: Plan,
    store: Path | None,
    given: Sequence[Measurement] = (),
    simulated: bool | None = None,
) -> Selection:
    """The readings `given` and those in `store`: the real ones if there are any, by default.

    A store that is not there counts as empty, and is not made.
    """
    name = plan.network.name
    with Store(store if store and store.exists() else None) as opened:
        networks = opened.networks()
        kinds = {m.simulated for m in given} | networks.get(name, set())
        chosen = kinds == {True} if simulated is None else simulated
        readings = opened.digest(name, chosen)
        notes = [*opened.notes, *opened.changed_links(plan, chosen)]
    readings += (m for m in given if m.simulated == chosen and not m.is_polled)
    # A file's polls are sampled by a store too, so that they give what their import would.
    if polls := [m for m in given if m.simulated == chosen and m.is_polled]:
        with Store() as scratch:
            scratch.add(plan, "", polls)
            readings += scratch.digest(name, chosen)
    if kinds - {chosen}:
        notes.append(Remark.on("other_kind", other="real" if chosen else "simulated"))
    if networks and not kinds and name not in networks:
        notes.append(Remark.on("no_such_network", name=name, others=[f"'{n}'" for n in networks]))
    return Selection(readings, tuple(notes))


def stored_traces(plan: Plan, store: Path | None) -> list[Measurement]:
    """Those that new ones are held against. A store that is not there is not made."""
    with Store(store if store and store.exists() else None) as opened:
        return opened.traces(plan.network.name)
