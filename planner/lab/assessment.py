"""The plan and the readings in; comparisons and findings out."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from planner.inputs.errors import InputError
from planner.lab import diagnosis, omissions
from planner.lab.attribution import attributed
from planner.lab.compare import compare
from planner.lab.comparison import FAILING, Comparison, Verdict, worst
from planner.lab.diagnosis import Finding, diagnose, in_order, modules, overruled, swaps
from planner.lab.history import History
from planner.lab.measurement import Measurement, now
from planner.lab.names import runs_by_name
from planner.lab.quantities import QUANTITIES, analyzer
from planner.lab.traces.splice_table import SpliceTable, splice_tables
from planner.links.remark import Remark
from planner.network.links import PlannedLink
from planner.network.plan import Plan

POLL_MAX_AGE, TEST_MAX_AGE = timedelta(hours=1), timedelta(days=365)
_MISSED_POLLS = timedelta(minutes=1)
_NOTHING = History(())


@dataclass(frozen=True)
class Assessment:
    """`comparisons` are in the order of the links, and `findings` with the most urgent first.

    `verdicts` are the links' and services', each that of its worst fiber. A spare fiber counts only
    towards `run_verdicts`, which has the runs that were measured beyond their links' fibers.
    """

    comparisons: tuple[Comparison, ...]
    findings: tuple[Finding, ...]
    simulated: bool
    notes: tuple[Remark, ...] = ()
    metallic: frozenset[str] = frozenset()  # the links whose numbers are of pairs, not of fibers
    splice_tables: tuple[SpliceTable, ...] = ()
    verdicts: Mapping[str, Verdict] = field(default_factory=dict)
    run_verdicts: Mapping[str, Verdict] = field(default_factory=dict)

    @property
    def has_readings(self) -> bool:
        return any(row.reading for row in self.comparisons)

    @property
    def fails(self) -> bool:
        return any(row.verdict in FAILING for row in self.comparisons)

    def rows_of(self, table: SpliceTable) -> list[Comparison]:
        """The comparisons that come from the traces of a splice table."""
        paths = {row.path for row in table.lengths}
        traced = (row for row in self.comparisons if row.reading and row.reading.source == "otdr")
        return [row for row in traced if row.path in paths]

    @cached_property
    def fiber_verdicts(self) -> dict[str, dict[int | None, Verdict]]:
        """By the link or run that was named, each fiber's worst; under None, of the unnumbered."""
        found: dict[str, dict[int | None, Verdict]] = defaultdict(dict)
        for row in self.comparisons:
            fibers = found[row.link]
            fibers[row.path.fiber] = worst((row.verdict, fibers.get(row.path.fiber, "pass")))
        return dict(found)


def assess(
    plan: Plan,
    measurements: Iterable[Measurement],
    time: datetime | None = None,
    max_age: timedelta | None = None,
    silent: Collection[str] = (),
) -> Assessment:
    """Compare and diagnose every link as of `time`, by default now.

    The readings must be all real or all simulated. One older than `max_age` is stale: by default
    a test after a year, and a poll after an hour, or once other nodes have gone on answering for a
    minute. A stale poll draws no finding but drift; a test does until another replaces it.
    No poll passes a link that ends at a `silent` node, which is known to answer no more.
    """
    time, readings = time or now(), list(measurements)
    if len(kinds := {m.simulated for m in readings}) > 1:
        raise InputError("simulated and real readings cannot be judged together")
    polled_since, tested_since = time - (max_age or POLL_MAX_AGE), time - (max_age or TEST_MAX_AGE)
    if not max_age and (polls := [m.time for m in readings if m.is_polled]):
        polled_since = max(polled_since, max(polls) - _MISSED_POLLS)

    placed, strays = _placed(plan, readings)
    comparisons: list[Comparison] = []
    findings: list[Finding] = []
    tables: list[SpliceTable] = []
    notes = [Remark.on("left_out", links=sorted(strays))] if strays else []
    notes += [Remark.on("silent_nodes", nodes=sorted(silent))] if silent else []
    runs = runs_by_name(plan)
    histories = {name: History(own, time) for name, own in placed.items() if name not in runs}
    for name, planned, history in _subjects(plan, placed, histories, time):
        is_read = planned and history is not _NOTHING
        if planned and is_read:
            history, replaced = modules.allowed_for(planned, history)
            notes += replaced
        own = splice_tables(planned, history) if planned and is_read else []
        tables += own
        rows = compare(
            plan, name, planned, history, [r for t in own for r in (*t.lengths, *t.events)]
        )
        findings += diagnose(plan, name, history, rows, polled_since)
        if is_read:
            notes += (*omissions.notes(plan, history, rows), *diagnosis.notes(history))
        for row in rows:
            if (m := row.reading) and (
                m.time < (polled_since if m.is_polled else tested_since) or _rests_on(silent, row)
            ):
                why = Remark.on("stale", time=m.time, verdict=row.verdict)
                row = row._replace(verdict="stale", remarks=(why,))
            comparisons.append(row)
    notes += (note for table in tables for note in table.notes)
    notes += _failed_by_the_plan(plan, placed)
    ordered = tuple(in_order(plan, swaps.explained(findings, comparisons, histories)))
    judged = attributed(plan, list(overruled(comparisons, ordered)))
    metallic = {name for name, link in plan.by_link.items() if link.medium != "fiber"}
    metallic |= {name for name in runs if plan.runs[name].run.pairs}
    return Assessment(
        *(tuple(judged.rows), ordered, True in kinds, (*notes, *judged.notes)),
        *(frozenset(metallic), tuple(tables), judged.links, judged.runs),
    )


def _rests_on(silent: Collection[str], row: Comparison) -> bool:
    is_good_news = row.is_polled and row.verdict not in FAILING
    return is_good_news and (row.sender in silent or row.receiver in silent)


def _subjects(
    plan: Plan,
    placed: Mapping[str, list[Measurement]],
    histories: Mapping[str, History],
    time: datetime,
) -> Iterator[tuple[str, PlannedLink | None, History]]:
    """Every link and service, and then each part of a run that was measured, in its order."""
    for name in dict.fromkeys((*plan.by_link, *plan.routes)):
        yield name, plan.by_link.get(name), histories.get(name, _NOTHING)
    for name in runs_by_name(plan):
        parts = defaultdict(list)
        for m in placed.get(name, ()):
            parts[frozenset((m.sender, m.receiver))].append(m)
        found = [(bare, own) for own in parts.values() if (bare := plan.link_on(own[0].path))]
        for bare, own in sorted(found, key=lambda part: (part[0].origin, part[0].way.length_km)):
            yield name, bare, History(own, time)


def _placed(
    plan: Plan, readings: Sequence[Measurement]
) -> tuple[Mapping[str, list[Measurement]], set[str]]:
    """Each link's readings, and the links with some that the plan no longer has a place for."""
    placed, strays, fitting = defaultdict(list), set(), {}
    for m in readings:
        if (key := m.key) not in fitting:
            fitting[key] = _fits(plan, m)
        if not fitting[key]:
            strays.add(m.link)
        elif interpret := QUANTITIES[m.quantity].interpret:
            placed[m.link].append(interpret(plan.by_link[m.link], m))
        else:
            placed[m.link].append(m)
    return placed, strays


def _fits(plan: Plan, m: Measurement) -> bool:
    """Whether the link that was read is still the plan's: the same ends, medium and spans."""
    planned, quantity = plan.link_on(m.path), QUANTITIES.get(m.quantity)
    ends = planned.link if planned else analyzer.route_of(plan, m.link)
    if not (ends and quantity and quantity.fits(planned)):
        return False
    if {m.sender, m.receiver} != {ends.a, ends.b}:
        return False
    if planned is None:
        return True
    other_medium = m.frequency_hz if planned.medium == "fiber" else m.wavelength_nm
    return not other_medium and (m.path.span or 1) <= len(planned.budget.spans)


def _failed_by_the_plan(plan: Plan, read: Iterable[str]) -> Iterator[Remark]:
    """The links whose plan fails a check that no level can show."""
    failed = defaultdict(list)
    for name, planned in plan.by_link.items():
        budget = planned.budget
        is_unseen = budget.limited_by not in ("loss", "overload", "rate")
        if name in read and budget.verdict == "fail" and is_unseen:
            failed[budget.limited_by].append(name)
    for check, links in sorted(failed.items()):
        yield Remark.on("plan_fails", links=links, check=check)
