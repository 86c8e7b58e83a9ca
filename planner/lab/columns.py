"""What the headers of a readings table mean."""

import re
from collections.abc import Iterator

from planner.formats.table import Columns, Table
from planner.lab.export import EXPORTED
from planner.lab.loss_test import USUAL_WAVELENGTHS_NM
from planner.lab.quantities import QUANTITIES

TYPED = [name for name, quantity in QUANTITIES.items() if quantity.is_typed]
UPSTREAM = {"attenuation_up_db": "attenuation_db", "snr_margin_up_db": "snr_margin_db"}
# An acceptance sheet has a column for each wavelength.
LOSSES_AT_NM = {f"loss_{nm}_db": float(nm) for nm in USUAL_WAVELENGTHS_NM}
# A meter's two readings, which give a loss together and nothing apart.
REFERENCE, POWER = "reference_dbm", "power_dbm"
# The quantity in each column of readings.
READINGS = {name: name for name in TYPED} | UPSTREAM | dict.fromkeys(LOSSES_AT_NM, "loss_db")

_LOSS_AT = re.compile(r"(?:(?:insertion )?loss|attenuation)(?: db)?(?: at)? (\d+)(?: nm)?(?: db)?")
_METERED = {"reference dbm": REFERENCE, "ref dbm": REFERENCE, "power dbm": POWER}
# Passed over, such a column would leave its readings to be judged at the system's own point.
_TUNINGS = {
    "wavelength_nm": {"wavelength", "lambda", "λ", "nm", "µm", "μm"},
    "frequency_hz": {"frequency", "freq", "hz", "khz", "mhz"},
}


def _words(header: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", header.casefold())


class _ReadingColumns(Columns):
    def match(self, header: str) -> tuple[str, str | None] | None:
        words = " ".join(_words(header))
        if (at := _LOSS_AT.fullmatch(words)) and (key := f"loss_{at[1]}_db") in LOSSES_AT_NM:
            return key, "dB"
        return (_METERED[words], "dBm") if words in _METERED else super().match(header)


COLUMNS = _ReadingColumns(
    keys=(*EXPORTED, "date", "direction", "uas", *TYPED, *UPSTREAM),
    required=("link",),
    aliases={
        "link_id": "link",
        **dict.fromkeys(("timestamp", "datetime", "date_time"), "time"),
        **dict.fromkeys(("test_date", "tested_on", "measured_on", "measured_at"), "date"),
        **dict.fromkeys(("lambda", "λ", "nm"), "wavelength_nm"),
        "freq": "frequency_hz",
        "notes": "note",
        "jumpers": "reference_jumpers",
        "insertion_loss": "loss_db",
        "rx_power": "rx_dbm",
        "tx_power": "tx_dbm",
    },
    others="ignore",
)


def is_metered(table: Table) -> bool:
    """Whether it has both of a meter's readings."""
    return table.units.keys() >= {REFERENCE, POWER}


def unread(table: Table) -> list[str]:
    """The columns that give nothing to the readings."""
    alone = [] if is_metered(table) else [key for key in (REFERENCE, POWER) if key in table.units]
    return [*table.ignored, *alone]


def objections(table: Table) -> Iterator[str]:
    """Why a table with these headers cannot be read without a guess."""
    if not (table.units.keys() & {*READINGS, "value"} or is_metered(table)):
        yield f"has no column of readings: {', '.join(TYPED)}"
    for key, words in _TUNINGS.items():
        for header in table.ignored:
            if key not in table.units and words.intersection(_words(header)):
                yield (
                    f"the column '{header}' may give the {key.partition('_')[0]}, but is not "
                    f"understood; rename it, or add a column {key}"
                )
