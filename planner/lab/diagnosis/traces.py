"""What OTDR traces show, and where."""

from collections.abc import Iterator

from planner.lab.compare import Comparison, otdr
from planner.lab.diagnosis.fiber import BEND_DB
from planner.lab.diagnosis.finding import Case, Finding
from planner.lab.diagnosis.signal import signal


def findings(case: Case) -> Iterator[Finding]:
    """A fiber that ends in the wrong place, and each spot that loses too much."""
    ends = [row for row in case.rows if row.quantity == otdr.LENGTH and row.verdict == "fail"]
    if ends:
        yield _wrong_end(case, ends[0])
    events = [row for row in case.rows if row.quantity == otdr.EVENT]
    named: list[Comparison] = []
    for row in sorted(events, key=lambda row: -(row.measured or 0)):
        if row.verdict == "fail" and not any(_is_same_spot(case, row, other) for other in named):
            named.append(row)
            yield _event(case, row, events)


def _where(case: Case, row: Comparison) -> str:
    link = case.planned.link
    along = f"{row.distance_km:z.2f} km along the route from {link.a}"
    return along if row.km_post is None else f"km post {row.km_post:z.2f} of {link.line} ({along})"


def _is_same_spot(case: Case, row: Comparison, other: Comparison) -> bool:
    apart_km = abs((row.distance_km or 0) - (other.distance_km or 0))
    return apart_km <= otdr.same_place_km(case.planned)


def _wrong_end(case: Case, row: Comparison) -> Finding:
    evidence = (
        f"The trace from {row.sender} ends after {row.measured:.2f} km of fiber, "
        f"where {row.predicted:.2f} km are planned"
    )
    sign = signal(case, row.sender)
    is_lit = sign and row.reading and sign.arrives and sign.time >= row.reading.time
    if row.distance_km is None or is_lit:
        action = "Check that the trace is of this link, its group index, and the plan's length."
        return case.finding("length_mismatch", f"{evidence}.", action)
    return case.finding(
        "cut",
        f"{evidence}: at {_where(case, row)}.",
        "Look for the damage there. A trace from the other end should stop at the same place, and "
        "one of the other fiber shows whether both are broken.",
        km_post=row.km_post,
        alternatives=() if sign and not sign.arrives else ("one_fiber_broken", "length_mismatch"),
    )


def _event(case: Case, row: Comparison, events: list[Comparison]) -> Finding:
    loss_db, nm = row.measured or 0, row.wavelength_nm or 0
    name = "An unplanned event" if row.event == "unplanned" else f"The {row.event}"
    name = name.replace("The splice", "Splice")
    evidence = f"{name} at {_where(case, row)} loses {loss_db:.2f} dB at {nm:g} nm"
    more = {"km_post": row.km_post, "size_db": loss_db}
    traced_nm = {r.wavelength_nm or 0 for r in case.rows if r.quantity == otdr.LENGTH}
    if shorter_nm := min((other for other in traced_nm if other < nm), default=None):
        there = (e for e in events if e.wavelength_nm == shorter_nm and _is_same_spot(case, row, e))
        shorter_db = max((event.measured or 0 for event in there), default=0)
        evidence += f" and {shorter_db:.2f} dB at {shorter_nm:g} nm"
        if loss_db - shorter_db >= BEND_DB:
            action = "Look there for a tight loop, a pinch or a crushed duct."
            return case.finding("macrobend", f"{evidence}.", action, **more)
    if row.event == "connector" or (row.reading and row.reading.note == otdr.REFLECTIVE):
        action = "Inspect and clean that connector."
        return case.finding("dirty_connector", f"{evidence}.", action, **more)
    if len(traced_nm) > 1:
        return case.finding("bad_splice", f"{evidence}.", "Make the splice again.", **more)
    action = "Trace at a second wavelength: a bend loses more at the longer, a splice the same."
    causes = (
        ("macrobend", "bad_splice") if row.event == "unplanned" else ("bad_splice", "macrobend")
    )
    return case.finding(causes[0], f"{evidence}.", action, alternatives=causes[1:], **more)
