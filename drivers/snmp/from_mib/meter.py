"""What a meter's reading adds: it confirms a stated scale, or chooses one where there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from drivers.errors import BadInputError, unknown
from drivers.snmp.from_mib.filled import FilledTable
from drivers.snmp.from_mib.levels import Level
from drivers.snmp.from_mib.scales import objection, powers
from drivers.snmp.from_mib.stated import Strength, formula, statements
from drivers.snmp.from_mib.words import Reason
from drivers.snmp.learn import MIN_STEP_DB, MODULE_ERROR_DB, USUAL_SCALINGS, Sample, check_levels
from drivers.snmp.profile import Scaling

# One reading cannot tell these from a count of microwatts, so they must be ruled out too.
_ODD_SCALINGS = (
    *(Scaling(unit="dBm", scale=-scale) for scale in (0.1, 0.01, 1)),
    *(Scaling(unit="dBm", scale=scale, offset=-40) for scale in (0.1, 0.01)),
)


class MeterMismatchError(Exception):
    """The meter's reading bears out no scale, or several."""


@dataclass(frozen=True)
class _Match:
    table: FilledTable
    level: Level
    scaling: Scaling
    port: str
    dbm: float
    error_db: float


def confirm(
    tables: Mapping[FilledTable, list[Level]],
    ports: Mapping[str, str],
    samples: Sequence[Sample],
    quantity: str,
    port: str | None,
) -> str:
    """Mark the levels that the samples bear out, and say which port agreed.

    `ports` has the port's name for each OID. `port` is where the meter was, if the user says.
    """
    meter = [sample.meter_dbm for sample in samples]
    check_levels(meter)
    if port is not None:
        if not (own := {oid: name for oid, name in ports.items() if _fold(name) == _fold(port)}):
            raise BadInputError(unknown("port", port, ports.values()))
        ports = own
    # Only a step between two levels is evidence enough to overrule the MIB.
    may_overrule = max(meter) - min(meter) >= MIN_STEP_DB
    stated, either_way = [], []
    for table, levels in tables.items():
        for level in levels:
            if level.scaling and level.quantity == quantity:
                stated += _matches(table, level, level.scaling, ports, samples)
            if not level.scaling or may_overrule:
                for scaling in _possible(table, level, levels):
                    either_way += _matches(table, level, scaling, ports, samples)
    found = [match for match in either_way if match.level.quantity == quantity]
    if not (matches := stated or found):
        raise MeterMismatchError(
            f"No {quantity} is within {MODULE_ERROR_DB:g} dB of the meter's {meter[0]:g} dBm"
            f"{f' at {port}' if port else ''}. Check that the reading belongs to this recording."
            " If it does, the MIB misleads or its scale is unusual: learn from two levels, with an"
            " attenuator."
        )
    if len(rivals := {(m.level, m.scaling): m for m in matches}) > 1 and not stated:
        ways = "; ".join(f"{formula(m.scaling)} at {m.port}" for m in list(rivals.values())[:4])
        advice = "Add" if port else "Name the port (--port), or add"
        raise MeterMismatchError(
            f"The meter's reading fits in more than one way: {ways}. {advice} a recording at a"
            " level 5 to 10 dB away."
        )
    best = min(matches, key=lambda match: match.error_db)
    closest = min(either_way, key=lambda match: match.error_db, default=best)
    if not stated and closest.scaling != best.scaling and closest.table is best.table:
        other = closest.level.quantity
        raise MeterMismatchError(
            f"The meter's reading is nearer to the {other} of {closest.port} than to any"
            f" {quantity}, and the two would need different scales. If the meter read {other}, give"
            f" --quantity {other}. If not, add a recording at a level 5 to 10 dB away."
        )
    said = f"The meter read {meter[0]:g} dBm, and {best.port} gives {best.dbm:g} dBm"
    _adopt(best, tables[best.table], said)
    return f"{said}."


def _fold(name: str) -> str:
    return "".join(name.casefold().split())


def _possible(table: FilledTable, level: Level, levels: list[Level]) -> list[Scaling]:
    """The scalings that the values allow. A unit that the MIB names is believed, if one fits."""
    peers = [peer for peer in levels if peer.scaling == level.scaling]
    allowed: dict[tuple[float, ...], Scaling] = {}
    for scaling in (*USUAL_SCALINGS, *_ODD_SCALINGS):
        if not objection(scaling, peers, table, Strength.STEP):
            allowed.setdefault(tuple(powers(level, scaling, peers).values()), scaling)
    if not allowed and len(peers) > 1:  # the other direction has a scale of its own
        return _possible(table, level, [level])
    in_dbm = {statement.scaling.unit == "dBm" for statement in statements(level, table)}
    named = [scaling for scaling in allowed.values() if (scaling.unit == "dBm") in in_dbm]
    return named or list(allowed.values())


def _matches(
    table: FilledTable,
    level: Level,
    scaling: Scaling,
    ports: Mapping[str, str],
    samples: Sequence[Sample],
) -> list[_Match]:
    found = []
    for (row, lane), dbm in powers(level, scaling, [level]).items():
        oid = f"{level.column.object.oid}.{row}"
        read = [dbm, *(scaling.apply(sample.walk.get(oid)) for sample in samples[1:])]
        if oid in ports and not lane and None not in read:
            error_db = max(abs((x or 0) - s.meter_dbm) for x, s in zip(read, samples, strict=True))
            if error_db <= MODULE_ERROR_DB:
                found.append(_Match(table, level, scaling, ports[oid], dbm, error_db))
    return found


def _adopt(match: _Match, levels: list[Level], said: str) -> None:
    """The table's other levels follow the measured one if the MIB treats them alike."""
    before, is_new = match.level.scaling, match.scaling != match.level.scaling
    for level in (level for level in levels if level.scaling == before):
        if not is_new:
            level.is_confirmed = True
            level.reasons.append(Reason(said))
            continue
        del level.reasons[1:]
        level.scaling, level.doubt = match.scaling, ""
        if level is match.level:
            level.is_confirmed = True
            level.reasons.append(Reason(f"{said} if this counts {formula(match.scaling)}"))
        elif fault := objection(match.scaling, [level], match.table, Strength.STEP):
            level.scaling, level.doubt = None, f"it cannot count {formula(match.scaling)}: {fault}"
        else:
            measured = match.level.column.object.name
            level.reasons.append(Reason(f"It is assumed to count what {measured} does"))
