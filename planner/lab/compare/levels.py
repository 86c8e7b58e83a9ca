"""Losses on any cable, and optical powers, against the plan."""

from math import hypot

from planner.lab.compare.row import VERDICTS, Comparison, guarded
from planner.lab.measurement import History, Measurement
from planner.lab.prediction import is_regenerated, planned_loss, span_at, span_of, tested_loss
from planner.links.circuit import nominal
from planner.links.systems import CopperSystem, OpticalSystem
from planner.network.links import PlannedLink

TOO_LOW = "less than any such cable loses"
_SAME_AS_NOMINAL = 0.02


def loss(planned: PlannedLink, m: Measurement) -> Comparison:
    """A loss test. Its limit is the planned loss, less what the test left out."""
    expected, uncertainty_db = tested_loss(planned, m), m.uncertainty or 0
    is_fiber = planned.medium == "fiber"
    row = Comparison.of(
        m,
        guarded(expected.most_db - (m.value or 0), uncertainty_db),
        predicted=expected.expected_db,
        low=max(expected.expected_db - 2 * expected.sigma_db, 0),
        high=expected.most_db,
        limit=expected.most_db,
        **{
            "wavelength_nm" if is_fiber else "frequency_hz": m.wavelength_nm
            or m.frequency_hz
            or nominal(planned.circuit)
        },
    )
    if m.value is None:
        return row
    if m.value < 0:
        return row.noted("a negative loss: the reference has gone bad", verdict="invalid")
    if planned.circuit.measured_loss_db is not None:
        row = row.noted("held against the link's measured_loss_db")
    if is_regenerated(planned) and not m.span:
        return row.doubted("the link is regenerated and no span is named: held against the worst")
    if m.value < expected.least_db - uncertainty_db:
        return row.doubted(TOO_LOW)
    span = planned.budget.spans[(m.span or 1) - 1]
    has_loss_margin = isinstance(span.circuit.system, OpticalSystem | CopperSystem)
    if not (has_loss_margin and _is_nominal(planned, m)) or span.margin_db is None:
        return row
    margin_db = span.margin_db + expected.most_db - m.value
    return row.noted("", margin_db=margin_db, planned_margin_db=span.margin_db)


def _is_nominal(planned: PlannedLink, m: Measurement) -> bool:
    """Whether the reading is at the wavelength or frequency that the margin belongs to."""
    own = nominal(planned.circuit)
    return abs((m.wavelength_nm or m.frequency_hz or own) / own - 1) <= _SAME_AS_NOMINAL


def transmitted(system: OpticalSystem, m: Measurement) -> Comparison:
    """A Tx power, against the nearer end of the interface's range."""
    low, high = system.tx_min_dbm, system.tx_max_dbm
    middle, dbm = (low + high) / 2, low if m.value is None else m.value
    limit = low if dbm <= middle else high
    verdict = guarded(min(dbm - low, high - dbm), m.uncertainty or 0)
    return Comparison.of(m, verdict, predicted=middle, low=low, high=high, limit=limit)


def sent_with(planned: PlannedLink, history: History, rx: Measurement) -> Measurement | None:
    """The Tx reading behind an Rx reading. Beyond a regenerator, the node's own says nothing."""
    return None if is_regenerated(planned) and not rx.span else history.beside(rx, "tx_dbm")


def received(
    planned: PlannedLink, system: OpticalSystem, m: Measurement, tx: Measurement | None
) -> Comparison:
    """An Rx power, against the receiver's window and the least that the planned loss leaves."""
    number = m.span or span_at(planned, m.receiver)
    path = planned_loss(span_of(planned, number), m.wavelength_nm)
    own_db = m.uncertainty or 0
    if tx and tx.value is not None:
        weakest = strongest = tx.value
        tx_db, note = tx.uncertainty or 0, f"from the measured Tx, {tx.value:z.1f} dBm"
    else:
        weakest, strongest = system.tx_min_dbm, system.tx_max_dbm
        tx_db, note = 0, "from the interface's Tx range"
    spread_db = hypot(2 * path.sigma_db, tx_db)
    needed_dbm, dbm = system.sensitivity_dbm + system.penalty_db, m.value or 0

    # Each limit, how far inside it the reading lies, and the uncertainty of that.
    floor_dbm, both_db = weakest - path.most_db, hypot(own_db, tx_db)
    checks = [(needed_dbm, dbm - needed_dbm, own_db, "below what the receiver needs")]
    if dbm > system.overload_dbm - own_db:
        checks.append((system.overload_dbm, system.overload_dbm - dbm, own_db, "overloaded"))
    # Two transceivers cannot accept a link's loss. They can only show it to be grossly high.
    if m.source != "snmp" or dbm < floor_dbm - both_db:
        checks.append((floor_dbm, dbm - floor_dbm, both_db, "more loss than planned"))
    limit, slack_db, uncertainty_db, breach = max(
        checks, key=lambda c: (VERDICTS.index(guarded(c[1], c[2])), -c[1])
    )
    has_margin = m.value is not None and _is_nominal(planned, m)
    row = Comparison.of(
        m,
        guarded(slack_db, uncertainty_db),
        predicted=(weakest + strongest) / 2 - path.expected_db,
        low=weakest - path.expected_db - spread_db,
        high=strongest - path.expected_db + spread_db,
        limit=needed_dbm if m.value is None else limit,
        uncertainty=uncertainty_db,
        margin_db=dbm - needed_dbm - planned.settings.reserve_db if has_margin else None,
        planned_margin_db=planned.budget.spans[number - 1].margin_db,
        wavelength_nm=m.wavelength_nm or system.wavelength_nm,
        note=f"{breach}; predicted {note}" if slack_db < 0 else f"predicted {note}",
    )
    if m.source != "snmp" and m.value is not None and tx and tx.value is not None:
        row = _if_possible(row, tx.value - m.value, path.least_db - both_db)
    return row.noted(f"through span {number} alone") if is_regenerated(planned) else row


def _if_possible(row: Comparison, loss_db: float, least_db: float) -> Comparison:
    """A meter's Tx and Rx are a loss test too, and as little able to find a gain."""
    if loss_db < 0 and row.verdict != "fail":
        return row.noted("more arrives than is sent", verdict="invalid", margin_db=None)
    return row.doubted(f"Tx less Rx is {TOO_LOW}") if loss_db < least_db else row
