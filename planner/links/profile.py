"""A budget's terms laid out along the route."""

from collections.abc import Callable, Iterator
from math import ceil
from typing import NamedTuple

from planner.links.budget import Budget
from planner.links.span import Span, Term


class Step(NamedTuple):
    """The loss so far within a span, `km` of cable from the link's first end."""

    km: float
    loss_db: float
    name: str


def profile(budget: Budget, expected: bool = False) -> list[list[Step]]:
    """Each span's loss against distance: at most, or as expected."""
    spans, start_km = [], 0.0
    for span in budget.spans:
        steps = _steps(span, (lambda t: t.typical_db) if expected else (lambda t: t.each_db))
        spans.append([step._replace(km=start_km + step.km) for step in steps])
        start_km += span.circuit.length_km
    return spans


def _steps(span: Span, each_db: Callable[[Term], float]) -> Iterator[Step]:
    length_km = span.circuit.length_km
    # (from km, to km, dB, name): a cable's loss is spread out, a joint's falls at one place.
    losses: list[tuple[float, float, float, str]] = []
    laid_km = 0.0
    for term in span.terms:
        count = int(term.quantity)
        if term.unit == "km":
            losses.append(
                (laid_km, laid_km + term.quantity, term.quantity * each_db(term), term.name)
            )
            laid_km += term.quantity
        elif span.circuit.measured_loss_db is not None:
            losses.append((0, length_km, each_db(term), term.name))
        elif term.name == "splices":
            given = span.circuit.splices is not None
            pitch_km = length_km / (count + 1) if given else span.circuit.settings.drum_km
            losses += [
                (i * pitch_km, i * pitch_km, each_db(term), "splice") for i in range(1, count + 1)
            ]
        elif term.name == "connectors":
            at_start = ceil(count / 2)
            losses.append((0, 0, at_start * each_db(term), "connector"))
            losses.append((length_km, length_km, (count - at_start) * each_db(term), "connector"))
        else:
            losses.append((length_km, length_km, each_db(term), term.name))

    spread = [loss for loss in losses if loss[1] > loss[0]]

    def cable_db(km: float) -> float:
        return sum(db * min(max((km - a) / (b - a), 0), 1) for a, b, db, _ in spread)

    yield Step(0, 0, "start")
    lumped_db = 0.0
    for start_km, km, db, name in sorted(losses, key=lambda loss: (round(loss[1], 6), loss[0])):
        yield Step(km, cable_db(km) + lumped_db, name if km > start_km else f"before the {name}")
        if km == start_km:
            lumped_db += db
            yield Step(km, cable_db(km) + lumped_db, name)
