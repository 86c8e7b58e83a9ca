"""A loss test or a sweep of a pair or a coax.

The loss is accepted against what the system needs. The cable's model has no allowance in it, so
the distance from its prediction is only a remark.
"""

from functools import lru_cache

import numpy as np

from planner.lab.comparison import Comparison, decide, worst
from planner.lab.history import History
from planner.lab.measurement import Measurement
from planner.lab.prediction import is_nominal, is_regenerated, model_of, planned_loss, tested_loss
from planner.lab.quantities.quantity import Quantity
from planner.links.circuit import Circuit
from planner.links.remark import Remark
from planner.links.span import Span
from planner.network.links import PlannedLink
from planner.network.plan import Plan

LENGTH = "swept_length_km"
SWEPT = "swept"  # the state of a loss that was taken from a sweep
CAVEATS = ("sweep_coarse", "sweep_open_alone", "sweep_not_uniform")  # states, and remarks too
# All assumed.
TOLERANCE = 0.15  # of the predicted loss: about as far as the models stray from datasheets
LENGTH_TOLERANCE = 0.1  # how far a model's velocity may be off
_TELLS_FROM = 0.25  # of the system's frequency. Far below it, the loss is mostly resistance
_BAND = (0.1, 2)  # the same, for what a system of a fixed rate uses
_NOTCH_DB = 3.0
# A resistance near the far end is in the shorted sweep alone, so open and short can miss so much.
_HIDDEN_JOINT_DB = 6.0


def needed_db(span: Span, at_hz: float, with_attenuator: bool) -> float:
    """The most loss that the system bears: that of the longest span of this cable that works.

    Where its standard limits the loss, that limit decides and not the one on length.
    """
    circuit, system = span.circuit, span.circuit.system
    left_out_db = 0 if with_attenuator else circuit.attenuator_db
    if system.allowed_loss_db is not None and at_hz == system.nominal:
        return system.allowed_loss_db - left_out_db
    reach_km = next((check.reach_km for check in span.checks if check.name == "loss"), None)
    return _loss_at_reach_db(circuit, reach_km or span.reach_km, at_hz) - left_out_db


@lru_cache(maxsize=4096)
def _loss_at_reach_db(circuit: Circuit, reach_km: float, at_hz: float) -> float:
    return planned_loss(circuit.stretched(min(max(reach_km, 1e-6), 1e4)), at_hz).expected_db


def loss_test(planned: PlannedLink, m: Measurement, history: History | None = None) -> Comparison:
    """With a `history`, the other frequencies at which the pair was tested count too."""
    span, expected = planned.span_on(m.path), tested_loss(planned, m)
    system, uncertainty_db = span.circuit.system, m.uncertainty or 0
    at_hz = m.frequency_hz or system.nominal
    tolerance_db = TOLERANCE * expected.expected_db + uncertainty_db
    if planned.stands_for == "run":  # with no system to need anything, the tolerance decides
        limit_db = (1 + TOLERANCE) * expected.expected_db
    else:
        limit_db = needed_db(span, at_hz, m.includes_attenuator)
    row = Comparison.of(
        m,
        decide(limit_db - (m.value or 0), uncertainty_db),
        predicted=expected.expected_db,
        low=max(expected.expected_db - tolerance_db, 0),
        high=expected.expected_db + tolerance_db,
        limit=limit_db,
        frequency_hz=at_hz,
    )
    if m.value is None:
        return row
    row = row._replace(remarks=tuple(Remark.on(state) for state in m.states if state in CAVEATS))
    if {"sweep_open_alone", "sweep_not_uniform"} & {*m.states}:  # either may hide a break
        row = row._replace(verdict=worst((row.verdict, "conditional_pass")))
    if m.value < 0:
        return row.remarked(Remark.on("negative_loss_test"), verdict="invalid")
    if planned.circuit.measured_loss_db is not None:
        row = row.remarked(Remark.on("predicted_from_measured_loss"))
    if is_regenerated(planned) and not m.path.span:
        return row.doubted(Remark.on("no_span_named"))
    if m.value < expected.least_db - uncertainty_db:
        return row.doubted(Remark.on("too_low"))
    if abs(off_db := m.value - expected.expected_db) > tolerance_db:
        topic = "above_prediction" if off_db > 0 else "below_prediction"
        figures = {"by_db": abs(off_db), "tolerance_db": tolerance_db, "share": TOLERANCE}
        row = row.remarked(Remark.on(topic, **figures))
        if m.raw == "open_short" and m.value < limit_db < m.value + min(off_db, _HIDDEN_JOINT_DB):
            row = row.doubted(Remark.on("joint_may_be_hidden"))
    if planned.stands_for == "run":
        return row.remarked(Remark.on("against_prediction", share=TOLERANCE))
    if m.curve and (notch := _notch(span.circuit, m)):
        row = row.doubted(notch)
    if not is_nominal(system, m):
        return _away_from_nominal(span, row, m, history)
    if system.allowed_loss_db is None:
        return row
    return row._replace(margin_db=limit_db - m.value, planned_margin_db=span.margin_db)


def _away_from_nominal(
    span: Span, row: Comparison, m: Measurement, history: History | None
) -> Comparison:
    """Only a test near the system's frequency accepts a link, and one far above it fails none."""
    system = span.circuit.system
    tests = (series.last for series in history or () if series.last.path == m.path)
    shares = [test.frequency_hz / system.nominal for test in (m, *tests) if test.frequency_hz]
    if max(shares, default=1) < _TELLS_FROM:
        return row.doubted(Remark.on("frequency_too_low", nominal_hz=system.nominal))
    is_unused = not system.modem and shares[0] > _BAND[1]
    if is_unused and row.verdict != "pass" and any(_TELLS_FROM <= x <= _BAND[1] for x in shares):
        return row.remarked(Remark.on("above_the_band"), verdict="conditional_pass")
    return row


def _notch(circuit: Circuit, m: Measurement) -> Remark | None:
    """The deepest dip of a sweep within the system's band, against the model's smooth shape."""
    assert m.curve is not None
    columns, system = m.curve.columns(), circuit.system
    share = columns["frequency_hz"] / system.nominal
    used = (share >= _BAND[0]) & ((share <= _BAND[1]) | bool(system.modem))
    if not used.any():
        return None
    hz, loss_db = columns["frequency_hz"][used], columns["loss_db"][used]
    shape_db = model_of(circuit, hz).attenuation_db_km
    dips_db = loss_db - shape_db * np.median(loss_db / shape_db)
    at = int(np.argmax(dips_db - TOLERANCE * loss_db))
    is_notch = dips_db[at] > _NOTCH_DB + TOLERANCE * loss_db[at]
    return Remark.on("notch", by_db=dips_db[at], at_hz=hz[at]) if is_notch else None


def _length(plan: Plan, m: Measurement, history: History) -> Comparison:
    """The length that a sweep's delay gives, at the model's velocity."""
    circuit = plan.by_link[m.link].span_on(m.path).circuit
    planned_km, most_km, km = circuit.length_km, circuit.system.allowed_length_km, m.value or 0
    low_km, high_km = (planned_km * (1 + sign * LENGTH_TOLERANCE) for sign in (-1, 1))
    row = Comparison.of(m, predicted=planned_km, low=low_km, high=high_km, limit=most_km)
    if low_km <= km <= high_km:
        return row
    row = row.doubted(Remark.on("length_differs", km=km, planned_km=planned_km))
    is_too_long = most_km is not None and km > most_km * (1 + LENGTH_TOLERANCE)
    return row._replace(verdict="fail") if is_too_long else row


QUANTITIES = [Quantity(LENGTH, "Length by delay", "km", (0, 1e4), _length, is_typed=False)]
