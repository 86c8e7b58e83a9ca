"""One visitor's lab: a virtual one, or the real readings that they may see."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from planner.dashboard import state
from planner.inputs.errors import InputError
from planner.inputs.wording import listed, plural
from planner.lab import watch
from planner.lab.connecting.poller import silent_nodes
from planner.lab.measurement import Measurement
from planner.lab.selection import select
from planner.lab.store import Store, default_path
from planner.lab.virtual import Fault
from planner.lab.watch import Snapshot, VirtualWatch
from planner.links.remark import Remark
from planner.views.lab.sentences import worded
from planner.views.table import Table

MAX_OWN_READINGS = 50_000
MAX_OWN_CURVE_BYTES = 20_000_000
_VIRTUAL_REFRESH_S, _CLASS_REFRESH_S, _REAL_REFRESH_S = 1.0, 2.0, 10.0


@dataclass
class Lab:
    """`own` has the readings that are this visitor's alone, by the upload or test they came in."""

    virtual: VirtualWatch | None = None
    own: dict[str, list[Measurement]] = field(default_factory=dict)
    message: str = ""
    last_upload: tuple[str, Table] | None = None  # what was said of it, and understood of traces


def lab() -> Lab:
    """This visitor's lab, for the network in use.

    A virtual lab that was not stopped starts again, with its faults, after an edit, an idle spell
    or a restart, and when its network comes back into use.
    """
    labs, work = state.kept("labs", dict[str, Lab]), state.work()
    own = labs.setdefault(work.label, Lab())
    for label, each in list(labs.items()):
        is_current = each is own and each.virtual and each.virtual.plan.network == work.network
        if each.virtual and not (is_current and each.virtual.is_running):
            each.virtual.stop()
            each.virtual = None
        if label not in state.workbench().works:
            labs.pop(label, None)
    if not own.virtual and (faults := state.recalled("virtual lab")) is not None:
        try:
            own.virtual = watch.start_virtual(work.plan)
            for fault in faults:
                with suppress(InputError):  # its link has gone, or is now of another kind
                    own.virtual.inject(Fault(**fault))
        except InputError as error:
            own.message = str(error)
        _remember_virtual(own)
    return own


def _remember_virtual(own: Lab) -> None:
    faults = own.virtual and [asdict(fault) for fault in own.virtual.lab.faults]
    state.remember("virtual lab", faults)


def start_virtual() -> None:
    own = lab()
    own.virtual, own.message = own.virtual or watch.start_virtual(state.current_plan()), ""
    _remember_virtual(own)


def stop_virtual() -> None:
    if (own := lab()).virtual:
        own.virtual.stop()
        own.virtual = None
        _remember_virtual(own)


def inject(fault: Fault) -> None:
    if virtual := (own := lab()).virtual:
        virtual.inject(fault)
        _remember_virtual(own)


def repair() -> None:
    if virtual := (own := lab()).virtual:
        virtual.repair()
        _remember_virtual(own)


def refresh_s() -> float:
    """How often a page that shows readings draws them again."""
    if not lab().virtual:
        return _REAL_REFRESH_S
    return _CLASS_REFRESH_S if state.opened_to_class() else _VIRTUAL_REFRESH_S


def store_path() -> Path | None:
    """The store, if this visitor's network may be looked up in it."""
    return default_path() if state.may_reach_instruments() else None


def keep(batches: dict[str, list[Measurement]], source: str | None = None) -> str:
    """Add readings, and say where they went. A class's visitors never write to the store."""
    count = sum(map(len, batches.values()))
    if not state.opened_to_class():
        with Store(default_path()) as store:
            source = source or listed(list(batches), 3)
            added, _, repeats = store.add(state.current_plan(), source, *batches.values())
        known = f"; {count - added:,} were there already" if added < count else ""
        stored = f"Stored {plural(added, 'reading')} in {store.path}{known}."
        notes = [*store.notes, *(Remark.on("undated_repeat", batch=number) for number in repeats)]
        return " ".join([stored, *map(worded, notes)])
    merged = lab().own | batches
    if sum(map(len, merged.values())) > MAX_OWN_READINGS:
        raise InputError(f"a visitor may hold at most {MAX_OWN_READINGS:,} readings")
    curves = (m.curve for readings in merged.values() for m in readings if m.curve)
    if sum(len(curve.data) for curve in curves) > MAX_OWN_CURVE_BYTES:
        raise InputError(f"a visitor may hold at most {MAX_OWN_CURVE_BYTES / 1e6:g} MB of traces")
    lab().own = merged
    return f"Kept {plural(count, 'reading')} for this visit only."


def observer() -> Callable[[], Snapshot]:
    """Gives what there is to show, when called. It may be called outside this visitor's script."""
    own, plan, path, to_class = lab(), state.current_plan(), store_path(), state.opened_to_class()

    def observe() -> Snapshot:
        if own.virtual:
            own.virtual.touch()
            return own.virtual.snapshot
        selection = select(plan, path, [m for batch in own.own.values() for m in batch])
        if to_class:  # the notes may name the store's other networks
            selection = selection._replace(notes=())
        silent = silent_nodes(plan, path)
        return Snapshot(selection.measurements, selection.assessed(plan, silent=silent))

    return observe


def snapshot() -> Snapshot:
    """What there is to show now. It never waits for an instrument."""
    return observer()()
