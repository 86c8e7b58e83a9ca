"""What instruments send, as text that is safe to print and as a power in dBm."""

import math

MILLIWATTS = {"W": 1e3, "mW": 1.0, "uW": 1e-3, "nW": 1e-6}


def printable(data: bytes) -> str:
    """One line of text, from UTF-8 or else Latin-1."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def to_dbm(amount: float, unit: str) -> float:
    """A power in dBm: minus infinity for no watts, and NaN for negative ones."""
    if unit == "dBm":
        return amount
    if amount <= 0:
        return -math.inf if amount == 0 else math.nan
    return 10 * (math.log10(amount) + math.log10(MILLIWATTS[unit]))
