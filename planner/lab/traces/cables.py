"""Which link, or which part of a run, each trace is of."""

from collections import Counter
from collections.abc import Sequence

from drivers.otdr.naming import end_in_header
from planner.inputs.errors import InputError, Problem
from planner.inputs.fields import clean_name
from planner.lab.names import find_part, find_site, find_traced, runs_by_name, spelled
from planner.lab.traces.files import TraceFile
from planner.network.links import PlannedLink
from planner.network.plan import Plan

_STRANGERS_SHARE = 0.25  # more files than this are a second crew's, with a header of its own


def cables_of(
    plan: Plan, files: Sequence[TraceFile], name: str | None, sites: Sequence[str]
) -> dict[TraceFile, PlannedLink]:
    """By the `name` and the `sites` that the user gave, and else by the headers."""
    name = name and spelled(name, plan.by_link, plan.runs)
    if name and name not in runs_by_name(plan):
        return dict.fromkeys(files, find_traced(plan, name))
    headers = {(file.cable_id, file.locations) for file in files}
    if name:
        parts = {each: _part(plan, name, sites, each[1]) for each in headers}
        return {file: parts[file.cable_id, file.locations] for file in files}
    links = {header: _in_header(plan, sites, *header) for header in headers}
    known = [*{id(planned): planned for planned in links.values() if planned}.values()]
    found, lost = {}, []
    for file in files:
        planned = links[file.cable_id, file.locations]
        if planned is None and len(known) == 1:  # one of its ends may be misspelt
            ends = known[0].link.a, known[0].link.b
            planned = None if end_in_header(file.locations, ends) is None else known[0]
        if planned:
            found[file] = planned
        else:
            lost.append(file.name)
    if lost:
        more = f" (nor do {len(lost) - 1:,} more)" * (len(lost) > 1)
        cause = f"its header does not tell which link it is of{more}; import it with --link ID"
        raise InputError(Problem(cause, lost[0]))
    return found


def refuse_strangers(files: Sequence[TraceFile], name: str, ends: tuple[str, str]) -> None:
    """A few files whose header has another cable and other sites would replace the true ones."""
    headers = Counter((file.cable_id, frozenset(file.locations)) for file in files)
    ((usual_id, usual_sites), _), *_ = headers.most_common()
    strangers = [
        file
        for file in files
        if all((file.cable_id, *file.locations))
        and file.cable_id not in (usual_id, name)
        and usual_sites.isdisjoint(file.locations)
        and end_in_header(file.locations, ends) is None
    ]
    if 0 < len(strangers) <= _STRANGERS_SHARE * len(files):
        first, more = strangers[0], len(strangers) - 1
        cause = f"its header says cable {first.cable_id}, {' to '.join(first.locations)}"
        cause += f" (as do {more:,} more)" * bool(more) + ", and the other traces' do not; leave "
        raise InputError(
            Problem(f"{cause}it out, or import it apart if it is of {name}", first.name)
        )


def _passed(plan: Plan, run: str, locations: Sequence[str]) -> set[str]:
    """The run's sites among a header's locations."""
    course = plan.runs[run].course
    sites = {site for _, site in course.sites(0, course.length_km)}
    return sites.intersection(spelled(name, sites) for name in locations)


def _part(plan: Plan, run: str, given: Sequence[str], locations: Sequence[str]) -> PlannedLink:
    """Between the sites that were given. Where those are not two, the header may complete them."""
    sites = {find_site(plan.runs[run], name) for name in given}
    if len(headed := _passed(plan, run, locations)) == 2 and sites <= headed:
        sites = headed
    return find_traced(plan, run, sorted(sites))


def _in_header(
    plan: Plan, sites: Sequence[str], cable_id: str, locations: tuple[str, str]
) -> PlannedLink | None:
    """The fiber link that a header names, by its two ends and its cable's id; or else the run."""
    runs = [name for name in runs_by_name(plan) if plan.runs[name].run.fibers]
    if (cable_id := clean_name(cable_id)) in runs:
        return _part(plan, cable_id, sites, locations)
    fibers = [planned for planned in plan.by_link.values() if planned.medium == "fiber"]
    ends = {clean_name(end).casefold() for end in locations}
    between = [p for p in fibers if {p.link.a.casefold(), p.link.b.casefold()} == ends]
    named = [p for p in between or fibers if p.link.id == cable_id]
    if found := between if len(between) == 1 else named:
        return found[0]
    runs = [name for name in runs if len(_passed(plan, name, locations)) == 2]
    if len(runs) == 1 and all(p.link.run == tuple(runs) for p in between):
        return find_part(plan, runs[0], sorted(_passed(plan, runs[0], locations)))
    return None
