"""The quantities that a reading can be of: their names for people, and their possible values."""

from typing import Literal, NamedTuple

from planner.lab.loss_test import LOSSES_DB
from planner.lab.measurement import ALARMS, METER_UNCERTAINTY_DB, MODEM_UNCERTAINTY_DB
from planner.links.systems import DmtSystem, ShdslSystem
from planner.network.links import PlannedLink


class Quantity(NamedTuple):
    """`uncertainty` is what a table's reading has if it gives none.

    One that `is_tuned` belongs to a wavelength or a frequency. One that `is_typed` may head a
    column; the others come from polls and traces.
    """

    label: str
    unit: str
    low: float
    high: float
    on: Literal["fiber", "xDSL", "link", "path"] = "link"
    uncertainty: float | None = None
    is_tuned: bool = False
    is_typed: bool = True

    @property
    def is_count(self) -> bool:
        return not self.unit

    @property
    def can_be_dark(self) -> bool:
        return self.is_tuned and self.is_typed


def _polled(label: str) -> Quantity:
    return Quantity(label, "", 0, 1e10, is_typed=False)


QUANTITIES = {
    "rx_dbm": Quantity("Rx", "dBm", -100, 30, "fiber", METER_UNCERTAINTY_DB, True),
    "tx_dbm": Quantity("Tx", "dBm", -100, 30, "fiber", METER_UNCERTAINTY_DB, True),
    "loss_db": Quantity("Loss", "dB", *LOSSES_DB, "link", METER_UNCERTAINTY_DB, True),
    "attenuation_db": Quantity("Attenuation", "dB", *LOSSES_DB, "link", MODEM_UNCERTAINTY_DB, True),
    "snr_margin_db": Quantity("SNR margin", "dB", -128, 128, "xDSL", MODEM_UNCERTAINTY_DB),
    "rate_down_kbps": Quantity("Rate", "kbit/s", 0, 2e6, "xDSL"),
    "rate_up_kbps": Quantity("Rate", "kbit/s", 0, 2e6, "xDSL"),
    **{name: Quantity(name.upper(), "", 0, 1e13, "path") for name in ("es", "ses", "bbe")},
    "delay_ms": Quantity("Delay", "ms", 0, 60_000, "path"),
    "length_km": Quantity("Fiber length", "km", 0, 1000, "fiber", None, True, False),
    "event_loss_db": Quantity("Event", "dB", -40, 100, "fiber", None, True, False),
    "oper_status": _polled("Port"),
    **dict.fromkeys(ALARMS, _polled("Alarms")),
    **dict.fromkeys(("section_es", "e1_es"), _polled("ES")),
    **dict.fromkeys(("section_ses", "e1_ses"), _polled("SES")),
}


def misfit(name: str, planned: PlannedLink | None) -> str | None:
    """Why a link, or with None a service, cannot have a reading of this quantity."""
    on = QUANTITIES[name].on
    if planned is None:
        return None if on == "path" else f"is a service, so it has no {name}; name one of its links"
    is_dsl = isinstance(planned.circuit.system, DmtSystem | ShdslSystem)
    if (on == "fiber" and planned.medium != "fiber") or (on == "xDSL" and not is_dsl):
        return f"is no {on} link, so it has no {name}"
    return None
