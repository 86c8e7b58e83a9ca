"""What is wrong with a fiber link, from its powers and its loss tests."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from math import hypot, inf
from typing import NamedTuple

from planner.lab.compare.levels import sent_with
from planner.lab.compare.otdr import is_like
from planner.lab.diagnosis.finding import Case, Finding, Test, listed
from planner.lab.diagnosis.signal import signal, standing_tests
from planner.lab.measurement import STEP_DB
from planner.lab.prediction import far_end, tested_loss
from planner.links.systems import OpticalSystem

BEND_DB = 0.5  # so much more at the longer wavelength marks a bend
_BEND_SHARE = 0.3  # and it must be a good part of the whole excess (assumed)
_WAVELENGTHS_APART_NM = 100
_TOGETHER_S = 86_400
_CLEAN = "Inspect and clean the connectors"


class Drop(NamedTuple):
    """A fall of the received power that the transmitter does not account for, or may not."""

    size_db: float
    evidence: str
    is_tx_known: bool


def findings(case: Case, system: OpticalSystem) -> Iterator[Finding]:
    """A break hides all else. Otherwise each transmitter and receiver, and then the path."""
    signs = {sender: signal(case, sender) for sender in case.senders}
    dark = {sender: sign for sender, sign in signs.items() if sign and not sign.arrives}
    if len(dark) == 2:
        evidence = f"{listed([sign.evidence for sign in dark.values()])}."
        yield case.finding("cut", evidence, "Locate the break with an OTDR from either end.")
        return
    drops = {}
    for sender in case.senders:
        if weak := _weak_transmitter(case, system, sender):
            yield weak
        elif sender in dark:
            yield _one_way(case, sender, dark[sender].evidence)
        elif overload := _overload(case, system, sender):
            yield overload
        if sender not in dark and (drop := _drop(case, sender)) and (drop.is_tx_known or not weak):
            drops[sender] = drop
    tests = [test for test in standing_tests(case) if test.row.sender not in dark]
    if drops or any(test.is_high for test in tests):
        added = _added_loss(case, drops, tests)
        yield replace(added, action=_attenuator_doubt(case, tests) + added.action)


def _attenuator_doubt(case: Case, tests: Sequence[Test]) -> str:
    """A test that went through the attenuator, and does not say so, looks just like dirt."""
    pad_db = case.planned.link.attenuator_db
    without = (test for test in tests if test.is_high and not test.reading.includes_attenuator)
    if not any(is_like(test.excess_db, pad_db) for test in without):
        return ""
    return (
        f"The excess is about that of the link's {pad_db:g} dB attenuator: if it was in, say so "
        "(includes_attenuator, or --with-attenuator). "
    )


def _one_way(case: Case, sender: str, evidence: str) -> Finding:
    receiver = far_end(case.planned, sender)
    back, tx = signal(case, receiver), case.latest("tx_dbm", sender)
    doubts = () if tx and tx.value is not None else ("weak_transmitter",)
    laser = f" Measure the power out of {sender}, in case its laser is dead." if doubts else ""
    if back is None:
        return case.finding(
            "cut",
            f"{evidence}, and the other direction has no reading.",
            f"Read the power at {sender}: if light arrives there, only one fiber is broken.{laser}",
            alternatives=("one_fiber_broken", *doubts),
        )
    return case.finding(
        "one_fiber_broken",
        f"{evidence}, while {back.evidence}.",
        f"Check this fiber's patch cords at both ends, then trace it with an OTDR.{laser}",
        sender=sender,
        alternatives=doubts,
    )


def _weak_transmitter(case: Case, system: OpticalSystem, sender: str) -> Finding | None:
    tx = case.latest("tx_dbm", sender)
    if tx is None or tx.status not in ("ok", "dark"):
        return None
    fall_db = -(case.history.change(tx) or 0)
    if tx.value is None:
        evidence = f"{sender} sends no light."
    elif fall_db >= STEP_DB:
        evidence = (
            f"{sender} sends {tx.value:z.1f} dBm, {fall_db:.1f} dB less than at the baseline."
        )
    elif tx.value < system.tx_min_dbm - (tx.uncertainty or 0):
        fall_db = system.tx_min_dbm - tx.value
        evidence = f"{sender} sends {tx.value:z.1f} dBm, where {system.tx_min_dbm:g} is the least."
    else:
        return None
    action = f"Confirm it with a power meter at the port of {sender}, then replace the module."
    if tx.value is None:
        action = f"See whether the laser at {sender} is switched off; if not, replace the module."
    return case.finding(
        "weak_transmitter", evidence, action, sender=sender, size_db=fall_db or None
    )


def _overload(case: Case, system: OpticalSystem, sender: str) -> Finding | None:
    row = case.row("rx_dbm", sender)
    if not (row and row.reading) or row.measured is None:
        return None
    over_db, own_db = row.measured - system.overload_dbm, row.reading.uncertainty or 0
    rise_db = case.history.change(row.reading) or 0
    # Within its ±3 dB, a transceiver is believed only if the level rose or the plan foresaw it.
    is_backed = rise_db >= STEP_DB or (case.planned.budget.overload_margin_db or 0) < 0
    if over_db <= (0 if is_backed or row.reading.source != "snmp" else own_db):
        return None
    rise = f", and {rise_db:.1f} dB more than at the baseline" if rise_db >= STEP_DB else ""
    confirm = "Confirm it with a power meter. " if over_db <= own_db else ""
    return case.finding(
        "overload",
        f"{row.receiver} receives {row.measured:z.1f} dBm from {sender}, "
        f"{over_db:.1f} dB above its overload level{rise}.",
        f"{confirm}Check that {sender} has the planned module and that any planned attenuator is "
        f"in; if so, add {over_db + own_db:.0f} dB of attenuation.",
        sender=sender,
        size_db=over_db,
    )


def _drop(case: Case, sender: str) -> Drop | None:
    row = case.row("rx_dbm", sender)
    if not (row and row.reading) or row.measured is None:
        return None
    rx, first = row.reading, case.history.baseline(row.reading)
    tx = sent_with(case.planned, case.history, rx)
    tx_dbm = tx.value if tx else None
    start = f"{row.receiver} receives {row.measured:z.1f} dBm from {sender}"
    if first and first.value is not None:
        first_tx = sent_with(case.planned, case.history, first)
        fall_db = first.value - row.measured
        if tx_dbm is not None and first_tx and first_tx.value is not None:
            if (rise_db := fall_db + tx_dbm - first_tx.value) >= STEP_DB:
                evidence = f"{start}: the path loses {rise_db:.1f} dB more than at the baseline"
                return Drop(rise_db, evidence, True)
        elif fall_db >= STEP_DB:
            return Drop(fall_db, f"{start}, {fall_db:.1f} dB less than at the baseline", False)
    short_db = (row.predicted or 0) - row.measured
    if row.verdict == "fail" and row.measured < (row.low or 0) - (rx.uncertainty or 0):
        return Drop(short_db, f"{start}, {short_db:.1f} dB less than predicted", tx_dbm is not None)
    return None


def _pairs(tests: Sequence[Test]) -> Iterator[tuple[Test, Test]]:
    """Tests of one fiber on one day, at a shorter and a longer wavelength, of which one is high."""
    for short, long in combinations(sorted(tests, key=lambda t: t.row.wavelength_nm or 0), 2):
        apart_nm = (long.row.wavelength_nm or 0) - (short.row.wavelength_nm or 0)
        apart_s = abs(long.reading.time - short.reading.time).total_seconds()
        if (
            (short.row.sender, short.row.span) == (long.row.sender, long.row.span)
            and apart_nm >= _WAVELENGTHS_APART_NM
            and apart_s <= _TOGETHER_S
            and short.excess_db < inf
        ):
            yield short, long


def _is_bend(case: Case, short: Test, long: Test) -> bool:
    sound_db = 2 * tested_loss(case.planned, long.reading).sigma_db
    doubt_db = hypot(sound_db, long.row.uncertainty or 0)
    return long.excess_db - short.excess_db > max(BEND_DB, doubt_db, _BEND_SHARE * short.excess_db)


def _added_loss(case: Case, drops: dict[str, Drop], tests: Sequence[Test]) -> Finding:
    high = [test for test in tests if test.is_high]
    senders = {*drops, *(test.row.sender for test in high)}
    sender = min(senders) if len(senders) == 1 else None
    sizes_db = [drop.size_db for drop in drops.values()] or [test.excess_db for test in high]
    size_db = min((size for size in sizes_db if size < inf), default=None)
    seen = "".join(f"{drop.evidence}. " for drop in drops.values())
    fiber = f"the fiber from {sender}" if sender else "both fibers"

    def found(cause: str, evidence: str, action: str, *others: str) -> Finding:
        more = {"sender": sender, "size_db": size_db, "alternatives": others}
        return case.finding(cause, f"{seen}{evidence}".strip(), action, **more)

    # A test that passed says nothing of a fault that came after it.
    pairs = [(s, long) for s, long in _pairs(tests) if s.is_high or long.is_high]
    if bent := next((pair for pair in pairs if _is_bend(case, *pair)), None):
        return found(
            "macrobend",
            f"Loss tests find {listed(bent)}: the excess grows with wavelength.",
            "Look for a tight loop or a pinch in the trays and patch cords. "
            f"An OTDR at {bent[1].row.wavelength_nm:g} nm shows where it is.",
        )
    if pairs:
        return found(
            "dirty_connector",
            f"Loss tests find {listed(pairs[0])}: the excess does not grow with wavelength.",
            f"{_CLEAN} of {fiber}. If the loss stays, an OTDR shows which joint has it.",
        )
    if high:
        seen += f"A loss test finds {listed(high, 2)}. "
    elif drops and all(_is_cleared(case, name, tests) for name in drops):
        return found(
            "dirty_connector",
            "A loss test since then passes, so the loss lies outside the cable.",
            f"{_CLEAN} and patch cords between the equipment and the frame, on {fiber}.",
            *(() if all(drop.is_tx_known for drop in drops.values()) else ("weak_transmitter",)),
        )
    decide = "Test the loss at 1310 and 1550 nm: a bend loses more at 1550, dirt the same at both."
    if sender is None:
        evidence = "Dirt seldom takes both fibers."
        return found("macrobend", evidence, decide, "dirty_connector")
    if high or drops[sender].is_tx_known:
        action = f"{_CLEAN} of {fiber}. {decide}"
        return found("dirty_connector", "", action, "macrobend")
    return found(
        "dirty_connector",
        "The Tx power is not known.",
        f"Measure the power sent into {fiber}: if it is low, the transmitter is weak. {decide}",
        "weak_transmitter",
        "macrobend",
    )


def _is_cleared(case: Case, sender: str, tests: Sequence[Test]) -> bool:
    """Whether the fiber passed a loss test after the received power had fallen."""
    rx = case.latest("rx_dbm", sender)
    if rx is None or rx.value is None:
        return False
    series = [m for m in case.history.of(rx) if m.value is not None]
    good = [m.time for m in series if (m.value or 0) - rx.value >= STEP_DB]
    fell = min(m.time for m in series if not good or m.time > good[-1])
    return any(test.row.sender == sender and test.reading.time >= fell for test in tests)
