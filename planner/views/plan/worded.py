"""A plan with its sentences: what `planner.plan` returns, and what the front ends show.

Each class here is the planner's own, with its remarks also in words.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

from planner.links.budget import Budget
from planner.links.remedies import Remedy
from planner.network import records
from planner.network.links import PlannedLink
from planner.network.model import Network
from planner.network.plan import Plan, Progress, plan
from planner.network.runs.records import run_records
from planner.network.services import RoutedService
from planner.views.plan import run_voltage, sentences

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")


class WordedBudget(Budget):
    @property
    def notes(self) -> list[str]:
        """What the budget assumed or could not check."""
        return sentences.each_once([*self.remarks, *self.warnings])


@dataclass(frozen=True)
class WordedRemedy(Remedy):
    text: str


@dataclass(frozen=True)
class WordedLink(PlannedLink):
    budget: WordedBudget
    remedies: tuple[WordedRemedy, ...]


class WordedService(RoutedService):
    @property
    def reason(self) -> str | None:
        """Why it does not pass, or what its two paths share."""
        return sentences.worded(self.remark) if self.remark else None


@dataclass(frozen=True)
class WordedPlan(Plan):
    """`links` and `services` are the tables that users see."""

    routes: dict[str, WordedService]

    @property
    def by_link(self) -> dict[str, WordedLink]:
        return cast("dict[str, WordedLink]", self.topology.links)

    @cached_property
    def warnings(self) -> list[str]:
        """What deserves a look although nothing fails for it."""
        return sentences.each_once(self.remarks)

    @cached_property
    def link_records(self) -> list[dict[str, Any]]:
        return [_link_record(link, self.vc12_used[name]) for name, link in self.by_link.items()]

    @cached_property
    def run_records(self) -> list[dict[str, Any]]:
        found = run_records(self.runs, self.by_link)
        return [run | run_voltage.record(self.run_voltages.get(run["id"])) for run in found]

    @cached_property
    def service_records(self) -> list[dict[str, Any]]:
        node = self.network.design.node_availability
        return [
            records.service_record(self.topology, routed, node) | {"reason": routed.reason}
            for routed in self.routes.values()
        ]

    @property
    def links(self) -> "pd.DataFrame":
        """One row a link, with the keys of the link record as columns."""
        import pandas as pd

        return pd.DataFrame(self.link_records)

    @property
    def services(self) -> "pd.DataFrame":
        """One row a service, with the keys of the service record as columns."""
        import pandas as pd

        return pd.DataFrame(self.service_records, columns=records.SERVICE_KEYS)

    def record(self) -> dict[str, Any]:
        """Everything, as `railspan plan --json` prints it."""
        return {
            "name": self.network.name,
            "verdict": self.verdict,
            "runs": self.run_records,
            "links": self.link_records,
            "services": self.service_records,
            "single_points_of_failure": [
                {**point.element._asdict(), "services": list(point.services)}
                for point in self.single_points
            ],
            "warnings": self.warnings,
        }


def worded_plan(network: Network, progress: Progress = iter) -> WordedPlan:
    """Budget every link and route every service."""
    bare = plan(network, progress)
    bare.topology.links = {name: worded_link(link) for name, link in bare.by_link.items()}
    routes = {name: _extended(WordedService, routed) for name, routed in bare.routes.items()}
    return WordedPlan(network, bare.topology, routes)


def worded_link(planned: PlannedLink) -> WordedLink:
    remedies = tuple(
        _extended(WordedRemedy, remedy, text=sentences.remedy_text(remedy, planned))
        for remedy in planned.remedies
    )
    budget = _extended(WordedBudget, planned.budget)
    return _extended(WordedLink, planned, budget=budget, remedies=remedies)


def _extended(subclass: type[T], bare: object, **more: object) -> T:
    """A copy of `bare` as its subclass, which keeps whatever `bare` has already worked out."""
    copy = object.__new__(subclass)
    vars(copy).update(vars(bare), **more)
    return copy


def _link_record(planned: WordedLink, vc12_used: int) -> dict[str, Any]:
    limits = planned.budget.worst.limits
    return records.link_record(planned, vc12_used) | {
        "limits": [{"name": sentences.limit_name(c), "length_km": c.reach_km} for c in limits],
        "remedies": [remedy.text for remedy in planned.remedies],
        "remedy_doubts": [sentences.remedy_doubt(remedy) for remedy in planned.remedies],
        "remedy_changes": [remedy.changes for remedy in planned.remedies],
        "notes": planned.budget.notes,
        "unchecked": [f"{n}: {e.unchecked}" for n, e in planned.entries.items() if e.unchecked],
    }
