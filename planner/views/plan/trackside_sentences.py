"""The words for copper beside the track: induced voltage, feeding and crosstalk."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from planner.inputs.wording import listed, plural
from planner.links.feeding import Feeding
from planner.links.trackside.induction import limits_of
from planner.links.trackside.model import Traction


def _figures(assumed: Mapping[str, float]) -> str:
    return listed([f"{key} {value:.4g}" for key, value in assumed.items()], len(assumed))


def _no_certificate(traction: Traction, assumed: Mapping[str, float]) -> str:
    rule = f"those of {limits_of(traction).description}"
    whose = {0: "the file's own", 1: f"the file's own and {rule}", 2: rule}
    own = whose[(traction.limit_v is None) + (traction.fault_limit_v is None)]
    return (
        f"the induced voltages are an estimate, and no safety certificate. The limits are {own}, "
        f"unchecked against any standard. Assumed: {_figures(assumed) or 'no input'}"
    )


def _e1_crosstalk(others: int, assumed_db: float | None) -> str:
    company = plural(others, "other system") if others else "no other system"
    assumed = "" if assumed_db is None else f", and an assumed next_db of {assumed_db:.0f}"
    return f"crosstalk is taken with go and return in one cable, {company} in it{assumed}"


WORDING: dict[str, str | Callable[..., str]] = {
    # Notes
    "no_certificate": _no_certificate,
    "sheath_earthed": lambda is_table: (
        "the screening_factor holds only with the sheath earthed at both ends of each section"
        + ("" if is_table else ". It is used for a short circuit too, in which steel saturates")
    ),
    "direct_current": "DC traction induces no steady voltage; its noise is not checked",
    "feed_assumed": lambda assumed: f"the feed is assumed to have {_figures(assumed)}",
    "e1_crosstalk": _e1_crosstalk,
    "disturbers_counted": "the {pairs} other pairs in use in its run count as disturbers",
    # Warnings
    "sheath_saturates": (
        "the field of {v_km:.0f} V/km is beyond the sheath's table, which ends at {last_v_km:g}; "
        "steel saturates, so the voltage is higher than shown"
    ),
    "sheath_scaled": (
        "the screening_factor is for {from_hz:g} Hz, and was scaled by an unchecked rule; "
        "give the one for {to_hz:g} Hz"
    ),
    "sheath_frequency_unsaid": (
        "the screening_factor is taken to hold at {frequency_hz:g} Hz, for which one from a 50 Hz "
        "datasheet is far too good; say which it is with screening_hz"
    ),
    "coupling_out_of_range": (
        "so far from the track, over soil that conducts so well, the voltage may be 15 % higher "
        "than shown"
    ),
    "beside_traction_unsaid": lambda name, lines: (
        f"{name} joins two sites of the electrified line{'s' * (len(lines) > 1)} "
        f"{' and '.join(lines)}, but has no `line`, so its induced voltage is not checked."
    ),
    "traction_differs": lambda link, run, keys: (
        f"{link} lies in the run {run}, but its `traction` gives another {listed(keys)}; each is "
        "judged by its own figures, and both cannot be right."
    ),
    "no_disturbers": (
        "`disturbers: 0` gives the reach of a line alone in its cable, and one more line can take "
        "most of that; `--explain` shows the rate in a full cable"
    ),
}


def _kilometers(positions_km: Sequence[float]) -> str:
    return f"{listed([f'{km:g}' for km in positions_km], 8)} km"


def unfed(found: Feeding) -> str:
    """Why the voltage at a repeater is 0."""
    if found.cut_off_km:
        return f"an isolator keeps the feed from {_kilometers(found.cut_off_km)}"
    return "the repeaters take more power than the line can carry"


def how_many_fed(found: Feeding) -> str:
    """Such as "The feed can power 1 of the 2 repeaters that have no power of their own."."""
    count = found.remote_count
    if not count:
        return "Every repeater has its own power."
    most = count - len(found.beyond_km)
    return f"The feed can power {most} of {plural(count, 'repeater')} with no local supply."


def change(key: str, value: Any, stations: Mapping[float, str]) -> str:
    """A remedy's change to one of a link's `isolators_km`, `powered_km` and `feed`."""
    if key == "feed":
        return "feed from both ends"
    if key == "powered_km":
        return f"supply power at {_kilometers(value)}"
    if len(value) > 6:
        return f"isolate at {len(value)} places, from {value[0]:g} to {value[-1]:g} km"
    if any(km in stations for km in value):
        named = (f"{km:g} km" + (f" ({stations[km]})" if km in stations else "") for km in value)
        return f"isolate at {listed([*named])}"
    return f"isolate at {_kilometers(value)}"
