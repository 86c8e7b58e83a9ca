"""What an OTDR trace is kept as: its length, which carries the curve, and its events.

None is judged alone: `planner.lab.traces` judges all the traces of a cable together.
"""

from planner.lab.quantities.quantity import Quantity

LENGTH, EVENT = "length_km", "event_loss_db"
REFLECTANCE, MEAN_SPLICE = "reflectance_db", "mean_splice_db"
PULSE = "pulse_ns"  # a column of the curve

# The states of an event.
REFLECTIVE, ON_CURVE = "reflective", "on_curve"
# The states of a length: what a direction rests on where nothing confirms it,
UNCONFIRMED_DIRECTIONS = BY_HEADER, BY_DRUMS, BY_DEFAULT = "by_header", "by_drums", "by_default"
# why its trace cannot pass outright, and that a reel was taken off which nobody declared.
DOUBTS = REEL_IN_DOUBT, REEL_BY_LENGTH, COPY, AGAINST_JOINTS = (
    *("reel_in_doubt", "reel_by_length", "is_a_copy", "against_joints"),
)
REEL_FOUND = "reel_found"

_LIKE_A_LUMP_SHARE, _JOINT_BESIDE_DB = 0.3, 0.75  # assumed


def is_like(loss_db: float, lump_db: float) -> bool:
    """Whether an event may be the attenuator or a named loss, with a joint beside it."""
    return lump_db > 0 and -_LIKE_A_LUMP_SHARE * lump_db <= loss_db - lump_db <= _JOINT_BESIDE_DB


QUANTITIES = [
    Quantity(
        name, label, unit, possible, on="fiber", needs_system=False, is_tuned=True, is_typed=False
    )
    for name, label, unit, possible in (
        (LENGTH, "Fiber length", "km", (0, 1000)),
        (EVENT, "Event", "dB", (-40, 100)),
        (REFLECTANCE, "Reflectance", "dB", (-200, 200)),
        (MEAN_SPLICE, "Mean splice", "dB", (-40, 100)),
    )
]
