"""A simulated multiplexer's ports, and the rows of the standard MIBs that show them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from drivers.snmp import walk as w
from drivers.snmp.ports import ENTITY_ALIAS, ENTITY_ENTRY, IF_ENTRY, IF_NAME
from drivers.snmp.walk import Row

DESCRIPTION = "Railspan simulated multiplexer (standard MIBs only; not a real device)"

_SONET, _DS1 = "1.3.6.1.2.1.10.39", "1.3.6.1.2.1.10.18"
_ADSL, _VDSL2, _SHDSL = "1.3.6.1.2.1.10.94.1.1", "1.3.6.1.2.1.10.251.1", "1.3.6.1.2.1.10.48.1"
_SENSOR = "1.3.6.1.2.1.99.1.1.1"
_UP, _DOWN, _NOT_PRESENT = 1, 2, 6
_INTERVAL_S = 900
_MAX_COUNT = 2**32 - 1
_OVERFLOW = 1_000_000_000
# For each layer: its entry, its status column, its alarms' flags, and the counts that follow.
_SDH_LAYERS = {
    "section": (f"{_SONET}.1.2.1.1", 1, {"LOS": 2, "LOF": 4}, ("es", "ses", "sefs", "cv")),
    "line": (f"{_SONET}.1.3.1.1", 1, {"AIS": 2, "RDI": 4}, ("es", "ses", "cv", "uas")),
    "path": (
        f"{_SONET}.2.1.1.1",
        2,
        {"LOP": 2, "AIS": 4, "RDI": 8, "UNEQ": 16, "PLM": 32},
        ("es", "ses", "cv", "uas"),
    ),
}
_SDH_COUNTS = [
    f"{layer}_{count}" for layer, (*_, counts) in _SDH_LAYERS.items() for count in counts
]
_E1_FLAGS = {"RAI": 2, "AIS": 8, "LOF": 32, "LOS": 64}
_E1_COUNTS = {"e1_es": 2, "e1_ses": 3, "e1_uas": 5, "e1_pcv": 7}

_Rows = Iterator[tuple[str, Row]]


def _check(given: Collection[str], known: Collection[str]) -> None:
    if unknown := set(given) - set(known):
        raise ValueError(f"unknown {sorted(unknown)}; choose from {', '.join(known)}")


@dataclass(frozen=True)
class OpticalPort:
    """An STM port. A power of None is no light, and no light in raises LOS by itself.

    Alarms are LOS and LOF (section), AIS and RDI (line), and LOP, AIS, RDI, UNEQ and PLM (path).
    `counts` are the current interval's, named as a poll names them: `section_es`, `line_cv`...
    """

    name: str
    tx_dbm: float | None = None
    rx_dbm: float | None = None
    has_module: bool = True
    section_alarms: Collection[str] = ()
    line_alarms: Collection[str] = ()
    path_alarms: Collection[str] = ()
    counts: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _check(self.counts, _SDH_COUNTS)
        for layer, (_, _, flags, _) in _SDH_LAYERS.items():
            _check(getattr(self, f"{layer}_alarms"), flags)


@dataclass(frozen=True)
class E1Port:
    """Alarms are LOS, LOF, AIS and RAI; counts are `e1_es`, `e1_ses`, `e1_uas` and `e1_pcv`."""

    name: str
    alarms: Collection[str] = ()
    counts: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _check(self.alarms, _E1_FLAGS)
        _check(self.counts, _E1_COUNTS)


@dataclass(frozen=True)
class DslLine:
    """A line, with both its ends. Upstream values that are None equal the downstream ones.

    The SHDSL MIB has whole dB and one rate; the others have tenths.
    """

    name: str
    kind: Literal["adsl", "vdsl2", "shdsl"]
    attenuation_db: float = 0
    snr_margin_db: float = 0
    rate_down_kbps: float = 0
    rate_up_kbps: float | None = None
    attenuation_up_db: float | None = None
    snr_margin_up_db: float | None = None
    is_up: bool = True

    def __post_init__(self) -> None:
        _check([self.kind], ("adsl", "vdsl2", "shdsl"))


MuxPort = OpticalPort | E1Port | DslLine


def mib_rows(name: str, ports: Sequence[MuxPort], uptime_s: float) -> dict[str, Row]:
    """All that the multiplexer shows. Its ports take ifIndex 1, 2... in the order given."""
    rows: dict[str, Row] = {
        f"{w.SYS_DESCR}.0": (w.OCTETS, DESCRIPTION.encode()),
        f"{w.SYS_OBJECT_ID}.0": (w.OBJECT_ID, "0.0"),  # zeroDotZero: it is no vendor's product
        f"{w.SYS_UPTIME}.0": (w.TIME_TICKS, int(uptime_s * 100) & _MAX_COUNT),
        f"{w.SYS_NAME}.0": (w.OCTETS, name.encode()),
    }
    elapsed_s = int(uptime_s) % _INTERVAL_S
    for index, port in enumerate(ports, 1):
        if isinstance(port, OpticalPort):
            rows.update(_sdh(index, port, elapsed_s))
            rows.update(_sensors(index, port))
        elif isinstance(port, E1Port):
            rows.update(_e1(index, port, elapsed_s))
        else:
            rows.update(_dsl(index, port))
    return rows


def _gauge(amount: float) -> Row:
    return w.GAUGE32, min(max(round(amount), 0), _MAX_COUNT)


def _integer(amount: float, low: int, high: int) -> Row:
    return w.INTEGER, min(max(round(amount), low), high)


def _interface(index: int, name: str, if_type: int, state: int) -> _Rows:
    yield f"{IF_ENTRY}.2.{index}", (w.OCTETS, name.encode())
    yield f"{IF_ENTRY}.3.{index}", (w.INTEGER, if_type)
    yield f"{IF_ENTRY}.8.{index}", (w.INTEGER, state)
    yield f"{IF_NAME}.{index}", (w.OCTETS, name.encode())


def _status(alarms: Collection[str], flags: Mapping[str, int]) -> Row:
    return w.INTEGER, sum(flags[alarm] for alarm in set(alarms)) or 1


def _sdh(index: int, port: OpticalPort, elapsed_s: int) -> _Rows:
    section = {
        *port.section_alarms,
        *(["LOS"] if port.rx_dbm is None or not port.has_module else []),
    }
    state = _DOWN if section or "AIS" in port.line_alarms else _UP
    yield from _interface(index, port.name, 39, state if port.has_module else _NOT_PRESENT)
    yield f"{_SONET}.1.1.1.1.2.{index}", (w.INTEGER, elapsed_s + 1)
    for (layer, (entry, column, flags, counts)), alarms in zip(
        _SDH_LAYERS.items(), (section, port.line_alarms, port.path_alarms), strict=True
    ):
        yield f"{entry}.{column}.{index}", _status(alarms, flags)
        for number, count in enumerate(counts, column + 1):
            yield f"{entry}.{number}.{index}", _gauge(port.counts.get(f"{layer}_{count}", 0))


def _sensors(index: int, port: OpticalPort) -> _Rows:
    holder = 10 * index
    yield f"{ENTITY_ENTRY}.7.{holder}", (w.OCTETS, port.name.encode())
    yield f"{ENTITY_ALIAS}.{holder}.0", (w.OBJECT_ID, f"{IF_ENTRY}.1.{index}")
    for sensor, label, dbm in ((holder + 1, "Rx", port.rx_dbm), (holder + 2, "Tx", port.tx_dbm)):
        nanowatts = 0 if dbm is None or not port.has_module else 10 ** (min(dbm, 40) / 10 + 6)
        yield f"{ENTITY_ENTRY}.4.{sensor}", (w.INTEGER, holder)
        yield f"{ENTITY_ENTRY}.7.{sensor}", (w.OCTETS, f"{label} power".encode())
        # Watts, nano, no decimals; the value; ok or unavailable.
        cells = 6, 6, 0, min(round(nanowatts), _OVERFLOW), 1 if port.has_module else 2
        for column, cell in enumerate(cells, 1):
            yield f"{_SENSOR}.{column}.{sensor}", (w.INTEGER, cell)


def _e1(index: int, port: E1Port, elapsed_s: int) -> _Rows:
    yield from _interface(index, port.name, 18, _DOWN if port.alarms else _UP)
    yield f"{_DS1}.6.1.3.{index}", (w.INTEGER, elapsed_s)
    yield f"{_DS1}.6.1.10.{index}", _status(port.alarms, _E1_FLAGS)
    for count, column in _E1_COUNTS.items():
        yield f"{_DS1}.7.1.{column}.{index}", _gauge(port.counts.get(count, 0))


def _dsl(index: int, line: DslLine) -> _Rows:
    if_type = {"adsl": 94, "vdsl2": 251, "shdsl": 169}[line.kind]
    yield from _interface(index, line.name, if_type, _UP if line.is_up else _DOWN)
    down = line.attenuation_db, line.snr_margin_db, line.rate_down_kbps
    given = line.attenuation_up_db, line.snr_margin_up_db, line.rate_up_kbps
    up = [same if value is None else value for value, same in zip(given, down, strict=True)]
    for is_down, figures in ((False, up), (True, down)):
        attenuation_db, margin_db, rate_kbps = figures if line.is_up else (0, 0, 0)
        rate = _gauge(1000 * rate_kbps)
        # Unit 1 is at the exchange and 2 at the customer. One receives what the other sends.
        receiver, sender = (2, 1) if is_down else (1, 2)
        if line.kind == "adsl":
            yield f"{_ADSL}.{receiver + 1}.1.4.{index}", _integer(10 * margin_db, -640, 640)
            yield f"{_ADSL}.{receiver + 1}.1.5.{index}", _gauge(min(10 * attenuation_db, 630))
            yield f"{_ADSL}.{sender + 3}.1.2.{index}", rate
        elif line.kind == "vdsl2":
            yield f"{_VDSL2}.1.2.1.2.{index}.{receiver}", _gauge(min(10 * attenuation_db, 1270))
            yield f"{_VDSL2}.1.2.1.4.{index}.{receiver}", _integer(10 * margin_db, -640, 630)
            yield f"{_VDSL2}.2.2.1.2.{index}.{sender}", rate
        else:
            endpoint = f"{index}.{receiver}.{sender}.1"
            yield f"{_SHDSL}.5.1.1.{endpoint}", _integer(attenuation_db, -127, 128)
            yield f"{_SHDSL}.5.1.2.{endpoint}", _integer(margin_db, -127, 128)
            yield f"{_SHDSL}.2.1.3.{index}", rate
