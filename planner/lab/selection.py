"""Which readings to judge: a store's and a file's, and either the real or the simulated ones."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

from planner.lab.assessment import Assessment, assess
from planner.lab.measurement import Measurement
from planner.lab.store import Store
from planner.network.plan import Plan

LEFT_OUT = "readings too, left out here."


class Selection(NamedTuple):
    """Readings of one kind, and a word on those that were left out."""

    measurements: list[Measurement]
    notes: tuple[str, ...]

    def assessed(self, plan: Plan, max_age: timedelta | None = None) -> Assessment:
        found = assess(plan, self.measurements, max_age=max_age)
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
    name, kinds = plan.network.name, {m.simulated for m in given}
    stored: list[Measurement] = []
    networks: dict[str, set[bool]] = {}
    if store and store.exists():
        with Store(store) as opened:
            networks = opened.networks()
            kinds |= networks.get(name, set())
            stored = opened.digest(name, kinds == {True} if simulated is None else simulated)
    chosen = kinds == {True} if simulated is None else simulated
    notes = []
    if kinds - {chosen}:
        notes.append(f"There are {'real' if chosen else 'simulated'} {LEFT_OUT}")
    if networks and not kinds:
        others = ", ".join(f"'{other}'" for other in list(networks)[:5])
        notes.append(f"The store has no network named '{name}', only {others}.")
    return Selection([*stored, *(m for m in given if m.simulated == chosen)], tuple(notes))
