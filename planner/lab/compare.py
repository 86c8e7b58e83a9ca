"""The newest readings of one link, service or part of a run, each beside its plan."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import groupby

from planner.lab.comparison import FAILING, VERDICTS, Comparison
from planner.lab.history import History
from planner.lab.measurement import Measurement
from planner.lab.prediction import path_from
from planner.lab.quantities import QUANTITIES, loss, otdr, port
from planner.links.remark import Remark
from planner.network.links import PlannedLink
from planner.network.plan import Plan


def compare(
    plan: Plan,
    name: str,
    planned: PlannedLink | None,
    history: History,
    traced: Sequence[Comparison] = (),
) -> list[Comparison]:
    """Fiber by fiber, and from `a` first. What a link needs read, and was not, gets a row too.

    `planned` is None for a service.
    `traced` are its rows of the splice tables, as traces are judged a whole cable at a time.
    """
    rows = [
        row if m.is_confirmed else row.doubted(Remark.on("unconfirmed"))
        for series in history
        if (judge := QUANTITIES[series.last.quantity].compare)
        for m in series.newest
        if (row := judge(plan, m, history))
    ]
    rows += (row for row in traced if row.quantity == otdr.LENGTH)
    order = {name: at for at, name in enumerate(QUANTITIES)}
    first = planned.link.a if planned else plan.routes[name].service.a

    def direction(row: Comparison) -> tuple[int, bool]:
        return row.path.fiber or 0, row.sender != first

    def place(row: Comparison) -> tuple[object, ...]:
        tuning = row.wavelength_nm or row.frequency_hz or 0
        source = row.reading.source if row.reading else ""
        return *direction(row), order[row.quantity], row.path.span or 0, tuning, source

    rows.sort(key=place)
    if planned is None:
        return rows
    of_route = [row for row in rows if QUANTITIES[row.quantity].on == "route"]
    own = (row for row in rows if QUANTITIES[row.quantity].on != "route")
    told = [row for _, same in groupby(own, direction) for row in _worth_telling(same)]
    told = sorted([*_unless_cut_short(told), *_unread(planned, told)], key=direction)
    return [*told, *(row for row in traced if row.quantity != otdr.LENGTH), *of_route]


def _worth_telling(rows: Iterable[Comparison]) -> list[Comparison]:
    """One direction's rows, less those of a poll that add nothing to a better one."""
    main, alarms, states = [], [], []
    for row in rows:
        if row.quantity in port.ALARMS:
            alarms.append(row)
        elif row.quantity == port.STATE:
            states.append(row)
        else:
            main.append(row)
    polled = [row for row in main if row.is_polled and QUANTITIES[row.quantity].of != "sent"]
    if any(row.verdict == "fail" and row.measured is None for row in polled):
        return main
    raised = [row for row in alarms if row.verdict in FAILING]
    if any(row.measured is not None for row in polled):
        return main + (raised or [_down_with_a_level(r) for r in states if r.verdict == "fail"])
    rest = raised or [row for row in states if row.verdict == "fail"] or alarms or states
    return main + sorted(rest, key=lambda row: VERDICTS.index(row.verdict))[-1:]


def _down_with_a_level(state: Comparison) -> Comparison:
    """The cable may be sound and the port shut down, or the level may be an old one."""
    return state._replace(verdict="conditional_pass", remarks=(Remark.on("down_with_a_level"),))


def _unless_cut_short(rows: Sequence[Comparison]) -> Iterator[Comparison]:
    """A trace that stops short of the far end has measured the loss of only a part."""
    short = {
        (row.path, row.wavelength_nm)
        for row in rows
        if row.quantity == otdr.LENGTH and not row.verdict.endswith("pass")
    }
    for row in rows:
        is_traced = row.quantity == "loss_db" and row.reading and row.reading.source == "otdr"
        if is_traced and (row.path, row.wavelength_nm) in short:
            why = Remark.on("trace_cut_short", link=row.link)
            row = row._replace(verdict="invalid", margin_db=None, remarks=(why,))
        yield row


def _unread(planned: PlannedLink, rows: Sequence[Comparison]) -> Iterator[Comparison]:
    """A row for each fiber that the link needs and nothing has read, or for its copper.

    Two numbered fibers are two fibers, from whichever end they were tested. With no numbers, each
    direction is taken to be one. On a run, the numbers must be the link's own.
    """
    if planned.stands_for == "run":
        return
    a, b = planned.link.a, planned.link.b
    # What a transmitter sends says nothing of the fiber.
    read = {
        (r.sender, r.path.fiber) for r in rows if r.reading and QUANTITIES[r.quantity].of != "sent"
    }
    has_numbers = any(row.path.fiber for row in rows)
    read = {(sender, fiber) for sender, fiber in read if planned.carries(fiber)}
    senders, fibers = {sender for sender, _ in read}, {fiber for _, fiber in read}
    if planned.fibers and has_numbers and None not in fibers:
        for fiber in (n for n in planned.fibers if n not in fibers):
            yield _blank(planned, b if fiber != planned.fiber_from(a) else a, fiber)
        return
    if planned.medium != "fiber":
        missing = [] if read else [a]
    elif len(fibers - {None}) > 1:
        missing = []
    else:
        missing = [end for end in (a, b) if end not in senders] or [b] * (None not in fibers)
    for sender in missing:
        why = (Remark.on("one_fiber_only"),) if fibers - {None} else ()
        yield _blank(planned, sender)._replace(remarks=why)


def _blank(planned: PlannedLink, sender: str, fiber: int | None = None) -> Comparison:
    path = path_from(planned, sender, fiber=fiber)
    row = loss.loss_test(planned, Measurement(path, "loss_db", None, datetime.min, "absent"))
    return row._replace(reading=None, remarks=())
