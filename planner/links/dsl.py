"""The budget of an xDSL span, whichever line code gives its rates."""

from functools import lru_cache
from math import isfinite

from planner.links import copper, dmt, shdsl
from planner.links.circuit import Circuit
from planner.links.span import Limit, Span, longest_km, or_measured
from planner.links.systems import DmtSystem, ShdslSystem

DslSystem = DmtSystem | ShdslSystem


def rates(circuit: Circuit, system: DslSystem) -> tuple[float, float, float]:
    """kbit/s down and up at the target margin, and the SNR margin at the required rate."""
    if isinstance(system, DmtSystem):
        return dmt.rates(circuit, system)
    return shdsl.rates(circuit, system)


@lru_cache(maxsize=4096)
def reach_km(unit: Circuit, system: DslSystem) -> float:
    """The longest span that holds its rate. `unit` is the circuit stretched to 1 km."""
    target_db = unit.settings.snr_margin_db
    return longest_km(lambda km: rates(unit.stretched(km), system)[2] - target_db)


def span(circuit: Circuit, system: DslSystem) -> Span:
    """The budget of one unregenerated span. No margin means that no line gives the rate."""
    down_kbps, up_kbps, snr_margin_db = rates(circuit, system)
    target_db = circuit.settings.snr_margin_db
    return Span(
        circuit,
        or_measured(circuit, copper.loss_terms(circuit, system.frequency_hz)),
        margin_db=snr_margin_db - target_db if isfinite(snr_margin_db) else None,
        limits=(Limit("rate", "rate", reach_km(circuit.stretched(1), system)),),
        delay_us=copper.delay_us(circuit, system.frequency_hz),
        allowance_db=target_db,
        rate_down_kbps=down_kbps,
        rate_up_kbps=up_kbps,
    )
