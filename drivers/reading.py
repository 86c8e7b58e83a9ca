"""What every instrument hands back."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["ok", "dark", "absent", "over_range", "implausible"]


@dataclass(frozen=True)
class Reading:
    """One quantity on one port. `value` is None unless `status` is ok."""

    port: str
    quantity: str
    value: float | None
    status: Status
    raw: str
    oid: str | None = None
    note: str | None = None
