"""Each link's newest readings beside its plan. `planner.lab.assessment.assess` is the way in."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from planner.lab.compare import analyzer, levels, lines, otdr
from planner.lab.compare.row import FAILING, VERDICTS, Comparison
from planner.lab.measurement import ALARMS, STEP_DB, History, Measurement, newest
from planner.lab.prediction import far_end
from planner.links.systems import DmtSystem, OpticalSystem, ShdslSystem
from planner.network.links import PlannedLink

__all__ = ["FAILING", "VERDICTS", "Comparison", "as_stale", "compare_analyzer", "compare_link"]

_ORDER = (
    *("rx_dbm", "tx_dbm", "loss_db", "attenuation_db", "snr_margin_db"),
    *("rate_down_kbps", "rate_up_kbps", *ALARMS, "oper_status", otdr.LENGTH),
)


def compare_link(planned: PlannedLink, history: History) -> list[Comparison]:
    """The rows of one link, from `a` first. A fiber that nothing has read gets a row too."""
    rows = [
        row
        for series in history
        for m in newest(series)
        if not _is_repeated(m, history) and (row := _row(planned, m, history)) is not None
    ]
    told = []
    for sender in (planned.link.a, planned.link.b):
        own = [row for row in rows if row.sender == sender]
        own.sort(key=lambda r: (_ORDER.index(r.quantity), r.span or 0, r.wavelength_nm or 0))
        told += _worth_telling(own)
        # Both directions of a copper link run in the same cable, and mostly in the same pair.
        is_own_path = planned.medium == "fiber" or (not rows and sender == planned.link.a)
        # What a transmitter sends says nothing of the fiber.
        if is_own_path and all(row.quantity == "tx_dbm" for row in told if row.sender == sender):
            told.append(_unread(planned, sender))
    return [*(_checked(planned, row, rows) for row in told), *otdr.events(planned, history)]


def compare_analyzer(path: analyzer.Tested, history: History) -> Iterator[Comparison]:
    """The rows of an analyzer's results."""
    for quantity in analyzer.QUANTITIES:
        for m in (m for series in history.find(quantity) for m in newest(series)):
            is_count = quantity in analyzer.COUNTS
            yield analyzer.errors(path, m, history) if is_count else analyzer.delay(path, m)


def as_stale(row: Comparison, read: datetime) -> Comparison:
    """`row`, once its reading is too old to judge by."""
    note = f"read on {read:%Y-%m-%d %H:%M} UTC, when it was: {row.verdict.replace('_', ' ')}"
    return replace(row, verdict="stale", note=note)


def _is_repeated(m: Measurement, history: History) -> bool:
    """A loss test on copper goes by two names, and a later one replaces it under either."""
    other = "attenuation_db" if m.quantity == "loss_db" else "loss_db"
    return bool(m.frequency_hz) and any(o.time > m.time for o in history.of(m, other))


def _row(planned: PlannedLink, m: Measurement, history: History) -> Comparison | None:
    system = planned.circuit.system
    is_dsl = isinstance(system, DmtSystem | ShdslSystem)
    match m.quantity, system:
        case "attenuation_db", _ if is_dsl and not m.frequency_hz:
            return lines.modem_attenuation(planned, m)
        case "loss_db" | "attenuation_db", _:
            return levels.loss(planned, m)
        case "rx_dbm", OpticalSystem() as optics:
            return levels.received(planned, optics, m, levels.sent_with(planned, history, m))
        case "tx_dbm", OpticalSystem() as optics:
            row = levels.transmitted(optics, m)
            # A transceiver's ±3 dB is about as wide as the whole of its Tx range.
            is_news = row.verdict == "fail" or abs(history.change(m) or 0) >= STEP_DB
            return row if is_news or m.source != "snmp" else None
        case otdr.LENGTH, OpticalSystem():
            return otdr.length(planned, m)
        case "snr_margin_db", DmtSystem() | ShdslSystem() as modem:
            return lines.snr_margin(planned, modem, m, history)
        case "rate_down_kbps" | "rate_up_kbps", DmtSystem() | ShdslSystem() as modem:
            return lines.rate(planned, modem, m)
        case "oper_status", _:
            return lines.port_state(m)
    return lines.alarms(m) if m.quantity in ALARMS else None


def _worth_telling(rows: list[Comparison]) -> list[Comparison]:
    """One direction's rows, less those of a poll that add nothing to a better one."""
    main, alarms, states = [], [], []
    for row in rows:
        if row.quantity in ALARMS:
            alarms.append(row)
        elif row.quantity == "oper_status":
            states.append(row)
        else:
            main.append(row)
    polled = [row for row in main if _is_polled(row) and row.quantity != "tx_dbm"]
    if any(row.verdict == "fail" and row.measured is None for row in polled):
        return main
    raised = [row for row in alarms if row.verdict in FAILING]
    if any(row.measured is not None for row in polled):
        return main + raised
    rest = raised or [row for row in states if row.verdict == "fail"] or alarms or states
    return main + sorted(rest, key=lambda row: VERDICTS.index(row.verdict))[-1:]


def _is_polled(row: Comparison) -> bool:
    return row.reading is not None and row.reading.source == "snmp"


def _checked(planned: PlannedLink, row: Comparison, rows: list[Comparison]) -> Comparison:
    """A trace that stops short of the far end has measured the loss of only a part."""
    if row.quantity != "loss_db" or not row.reading or row.reading.source != "otdr":
        return row
    trace = (otdr.LENGTH, row.sender, row.wavelength_nm, row.span)
    ends = (r for r in rows if (r.quantity, r.sender, r.wavelength_nm, r.span) == trace)
    if all(end.verdict == "pass" for end in ends):
        return row
    note = f"the trace does not end where {planned.link.id} does"
    return replace(row, verdict="invalid", margin_db=None, note=note)


def _unread(planned: PlannedLink, sender: str) -> Comparison:
    blank = Measurement(
        planned.link.id, sender, far_end(planned, sender), "loss_db", None, datetime.min, "absent"
    )
    return replace(levels.loss(planned, blank), reading=None, note="")
