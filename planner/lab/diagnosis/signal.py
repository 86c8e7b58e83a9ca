"""Whether any signal gets through, in each direction."""

from collections.abc import Iterator
from datetime import datetime
from math import inf
from typing import NamedTuple

from planner.lab.compare.lines import alarm_names
from planner.lab.diagnosis.finding import Case, Test, is_loss_test
from planner.lab.measurement import Measurement
from planner.lab.prediction import far_end, is_regenerated

_LOST = {"LOS", "LOSW", "no neighbor", "no peer", "loss of link"}
# At one moment, a level says more than an alarm, and an alarm more than a port's state.
_STATE, _FAR_ALARM, _ALARM, _LEVEL, _REGENERATOR = range(5)


class Sign(NamedTuple):
    """One reading's word on it. Signs sort by how much they count."""

    time: datetime
    rank: int
    arrives: bool
    evidence: str


def signal(case: Case, sender: str) -> Sign | None:
    """The best sign of whether what `sender` sends arrives; None if there is none."""
    signs = [*_polled(case, sender), *_tested(case, sender)]
    return max(signs, default=None)


def standing_tests(case: Case) -> list[Test]:
    """The loss tests, less those that found a break which has been mended since."""
    tests = case.tests()

    def is_mended(sender: str) -> bool:
        sign = signal(case, sender)
        is_all_dark = all(t.excess_db == inf for t in tests if t.row.sender == sender)
        return is_all_dark and sign is not None and sign.arrives

    return [test for test in tests if not is_mended(test.row.sender)]


def _polled(case: Case, sender: str) -> Iterator[Sign]:
    receiver = far_end(case.planned, sender)
    for m in case.current:
        alarms = alarm_names(m) if m.quantity.endswith("_alarms") else set()
        if m.sender != sender:
            if alarms & {"RDI", "RAI"} and m.quantity in ("line_alarms", "e1_alarms"):
                evidence = f"{sender} is told by {receiver} that nothing arrives ({m.note})"
                yield Sign(m.time, _FAR_ALARM, False, evidence)
        elif m.quantity in ("rx_dbm", "snr_margin_db") and m.value is not None:
            yield Sign(m.time, _LEVEL, True, f"{receiver} receives {_level(m)} from {sender}")
        elif m.quantity == "rx_dbm" and m.status == "dark":
            yield Sign(m.time, _LEVEL, False, f"{receiver} receives no light from {sender}")
        elif m.quantity.startswith("rate_") and m.value is not None:
            state = f"runs at {m.value:g} kbit/s" if m.value else "carries nothing"
            yield Sign(m.time, _LEVEL, m.value > 0, f"the line {state}")
        elif "AIS" in alarms and is_regenerated(case.planned):
            evidence = f"{receiver} receives only a regenerator's AIS"
            yield Sign(m.time, _REGENERATOR, False, evidence)
        elif lost := alarms & _LOST:
            yield Sign(m.time, _ALARM, False, f"{receiver} raises {', '.join(sorted(lost))}")
        elif m.quantity in ("section_alarms", "e1_alarms") and m.value is not None:
            yield Sign(m.time, _ALARM, True, f"{receiver} has a signal from {sender}")
        elif m.quantity == "oper_status" and m.note in ("up", "down"):
            yield Sign(m.time, _STATE, m.note == "up", f"the port at {receiver} is {m.note}")


def _level(m: Measurement) -> str:
    return f"{m.value:z.1f} dBm" if m.quantity == "rx_dbm" else "a signal"


def _tested(case: Case, sender: str) -> Iterator[Sign]:
    """A path that is dark at one wavelength and not at another is bent, and not broken."""
    spans: dict[int | None, list[Measurement]] = {}
    for row in case.rows:
        m = row.reading
        is_own = row.sender == sender or case.planned.medium != "fiber"
        if m and is_own and is_loss_test(row) and m.source == "test":
            spans.setdefault(m.span, []).append(m)
    for span, tests in spans.items():
        last = max(tests, key=lambda m: m.time)
        where = f"a loss test from {last.sender}" + (f" in span {span}" if span else "")
        together = [m for m in tests if (last.time - m.time).total_seconds() < 3600]
        if all(m.status == "dark" for m in together):
            yield Sign(last.time, _LEVEL, False, f"{where} finds no signal")
        elif any(m.status == "ok" for m in together) and not is_regenerated(case.planned):
            yield Sign(last.time, _LEVEL, True, f"{where} gets through")
