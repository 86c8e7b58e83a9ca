"""A finding, and the evidence that findings are drawn from."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from math import inf
from typing import Any, NamedTuple

from planner.lab.compare import Comparison, levels
from planner.lab.measurement import STEP_DB, History, Measurement
from planner.network.links import PlannedLink

# The most urgent first.
CAUSES = (
    *("cut", "one_fiber_broken", "overload", "weak_transmitter", "macrobend", "dirty_connector"),
    *("bad_splice", "wet_pair", "noisy_pair", "high_loss", "errors", "bad_reference", "drift"),
    *("length_mismatch", "planned_shortfall"),
)


@dataclass(frozen=True)
class Finding:
    """What is wrong. `sender` is None where it is both directions, or they cannot be told apart.

    `alternatives` are causes that fit the readings too; `action` then names the measurement that
    would decide. `services` has those that a break switches or drops.
    """

    link: str
    cause: str
    evidence: str
    action: str
    sender: str | None = None
    size_db: float | None = None
    alternatives: tuple[str, ...] = ()
    km_post: float | None = None
    services: Mapping[str, str] = field(default_factory=dict)
    margin_ends: date | None = None

    def record(self) -> dict[str, Any]:
        """As `railspan compare --json` prints it."""
        values = {("from" if k == "sender" else k): v for k, v in asdict(self).items()}
        return {k: round(v, 3) if isinstance(v, float) else v for k, v in values.items()} | {
            "alternatives": list(self.alternatives),
            "services": [{"id": name, "state": state} for name, state in self.services.items()],
            "margin_ends": self.margin_ends and self.margin_ends.isoformat(),
        }


class Test(NamedTuple):
    """A loss test. `excess_db` is what it found above the prediction: infinite if nothing came."""

    row: Comparison
    reading: Measurement
    excess_db: float
    is_high: bool

    def __str__(self) -> str:
        row = self.row
        khz = (row.frequency_hz or 0) / 1000
        at = f"{khz:g} kHz" if khz else f"{row.wavelength_nm:g} nm"
        where = f"from {row.sender}" + (f" in span {row.span}" if row.span else "")
        found = "no signal" if row.measured is None else f"{row.measured:z.1f} dB"
        return f"{found} at {at} {where} (predicted {row.predicted:.1f} dB)"


@dataclass(frozen=True)
class Case:
    """All that is known of one link: its plan, its past, and the rows that still hold."""

    planned: PlannedLink
    history: History
    rows: Sequence[Comparison]
    current: Sequence[Measurement]

    @property
    def senders(self) -> tuple[str, str]:
        return self.planned.link.a, self.planned.link.b

    def finding(self, cause: str, evidence: str, action: str, **more: Any) -> Finding:
        return Finding(self.planned.link.id, cause, evidence, action, **more)

    def row(self, quantity: str, sender: str) -> Comparison | None:
        """The newest row of a quantity; of several at once, the lowest."""
        rows = [
            (row.reading.time, -(-inf if row.measured is None else row.measured), at)
            for at, row in enumerate(self.rows)
            if row.reading and (row.quantity, row.sender) == (quantity, sender)
        ]
        return self.rows[max(rows)[2]] if rows else None

    def latest(self, quantity: str, sender: str) -> Measurement | None:
        """The newest reading of a quantity, if it is not too old."""
        return next((m for m in self.current if (m.quantity, m.sender) == (quantity, sender)), None)

    def tests(self) -> list[Test]:
        """The newest loss tests, less those that cannot be right."""
        found = []
        for row in self.rows:
            m = row.reading
            if not (m and is_loss_test(row)) or is_too_low(row) or row.verdict == "invalid":
                continue
            if m.status == "dark":
                found.append(Test(row, m, inf, True))
            elif m.value is not None:
                excess_db = m.value - (row.predicted or 0)
                first = self.history.baseline(m)
                before = levels.loss(self.planned, first) if first else None
                was_db = (before.measured or 0) - (before.predicted or 0) if before else inf
                has_risen = excess_db - max(was_db, 0) >= STEP_DB
                found.append(Test(row, m, excess_db, row.verdict == "fail" or has_risen))
        return found


def is_loss_test(row: Comparison) -> bool:
    """Unlike a modem's estimate, a test is made at one wavelength or frequency."""
    is_loss = row.quantity in ("loss_db", "attenuation_db")
    return is_loss and bool(row.wavelength_nm or row.frequency_hz)


def is_too_low(row: Comparison) -> bool:
    """Whether it is a loss that only a bad reference gives."""
    return is_loss_test(row) and ((row.measured or 0) < 0 or levels.TOO_LOW in row.note)


def listed(items: Sequence[object], most: int = 4) -> str:
    """Such as "a, b and c"."""
    names = [str(item) for item in items[:most]]
    if items[most:]:
        names.append(f"{len(items) - most} more")
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
