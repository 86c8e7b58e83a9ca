"""From readings and the plan, and from nothing else, to what is wrong and what to do next."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from planner.lab.compare import Comparison, analyzer
from planner.lab.diagnosis import copper, drift, fiber, traces
from planner.lab.diagnosis.finding import CAUSES, Case, Finding, Test, is_too_low, listed
from planner.links.systems import OpticalSystem
from planner.network import failures
from planner.network.plan import Plan
from planner.network.topology import Element

__all__ = ["CAUSES", "Case", "Finding", "diagnose_errors", "diagnose_link", "in_order"]

_BREAKS = ("cut", "one_fiber_broken")
_PATH_LOSSES = ("dirty_connector", "macrobend", "bad_splice")
_SHORTFALLS = {"rx_dbm", "snr_margin_db", "rate_down_kbps", "rate_up_kbps"}


def diagnose_link(case: Case, all_rows: list[Comparison]) -> list[Finding]:
    """One link's findings. `all_rows` has the stale polls too, which `case` has not."""
    if isinstance(system := case.planned.circuit.system, OpticalSystem):
        found = _with_traces(list(fiber.findings(case, system)), list(traces.findings(case)))
    else:
        found = list(copper.findings(case))
    if not any(finding.cause in _BREAKS for finding in found):
        for creep in drift.findings(case, all_rows):
            # What crept up is no sudden fault, though it is as far from the baseline as one.
            found = [f for f in found if not _is_explained_by(f, creep)] + [creep]
    return [*_as_planned(case, found), *_bad_reference(case)]


def diagnose_errors(name: str, rows: Sequence[Comparison]) -> Iterator[Finding]:
    """An analyzer's counts that miss their objectives, on a link or a service."""
    missed = [
        f"{row.measured:g} {row.quantity.upper()} where {row.limit:.3g} are allowed"
        for row in rows
        if row.quantity in analyzer.COUNTS and row.verdict == "fail"
    ]
    if missed:
        action = (
            "Read the levels along the path. If they are good, check the timing source and the "
            "earthing, and loop section by section."
        )
        yield Finding(name, "errors", f"The analyzer counted {listed(missed)}.", action)


def in_order(plan: Plan, findings: Iterable[Finding]) -> list[Finding]:
    """The most urgent first, each break with the services that it switches or drops."""
    ordered = sorted(findings, key=lambda f: (CAUSES.index(f.cause), -(f.size_db or 0)))
    broken = {Element("link", f.link) for f in ordered if f.cause in _BREAKS}
    states = failures.cut(plan.topology, plan.routes, broken) if broken else {}
    return [
        _with_services(plan, finding, states, len(broken)) if finding.cause in _BREAKS else finding
        for finding in (replace(f, evidence=_sentence(f.evidence)) for f in ordered)
    ]


def _sentence(text: str) -> str:
    """A capital for our own words only: a node's name stays as it is written."""
    return (
        text[0].upper() + text[1:] if text.startswith(("a loss ", "the line", "the port")) else text
    )


def _with_services(
    plan: Plan, finding: Finding, states: dict[str, failures.State], breaks: int
) -> Finding:
    hit = {
        name: states[name]
        for name, routed in plan.routes.items()
        if finding.link in routed.working.links
        or (finding.link in routed.protection.links and states[name] == "down")
    }
    evidence = finding.evidence
    dropped = "Dropped" if breaks == 1 else f"Dropped, with all {breaks} breaks"
    for state, words in (("down", dropped), ("switched", "Switched to protection")):
        if names := [name for name in hit if hit[name] == state]:
            evidence += f" {words}: {listed(names, 6)}."
    return replace(finding, evidence=evidence, services=hit)


def _with_traces(found: list[Finding], traced: list[Finding]) -> list[Finding]:
    """A trace places what the levels only show to be there."""
    kept = []
    cut = next((f for f in traced if f.cause == "cut"), None)
    traced_db = sum(f.size_db or 0 for f in traced)
    for finding in found:
        if cut and finding.cause in _BREAKS:
            traced = [f for f in traced if f is not cut]
            evidence = f"{finding.evidence} {cut.evidence}"
            action = "Look for the damage there."
            kept.append(replace(finding, evidence=evidence, action=action, km_post=cut.km_post))
        elif finding.cause not in _PATH_LOSSES or traced_db < (finding.size_db or 0) / 2:
            kept.append(finding)
    return kept + traced


def _is_explained_by(finding: Finding, creep: Finding) -> bool:
    is_sudden = finding.cause in (*_PATH_LOSSES, "weak_transmitter", "wet_pair", "noisy_pair")
    is_same_way = None in (creep.sender, finding.sender) or creep.sender == finding.sender
    return is_sudden and is_same_way and finding.km_post is None


def _as_planned(case: Case, found: list[Finding]) -> list[Finding]:
    """A link that the plan fails for its loss or its rate needs no fault to fail."""
    budget = case.planned.budget
    if budget.verdict == "pass" or budget.limited_by not in ("loss", "rate"):
        return found
    is_down = bool(found) and found[0].cause == "cut" and found[0].km_post is None
    has_worked = any(
        m.quantity == "rx_dbm" and m.value is not None for s in case.history for m in s
    )
    is_hopeless = is_down and budget.verdict == "fail" and not has_worked
    is_short = any(r.quantity in _SHORTFALLS and r.verdict.endswith("fail") for r in case.rows)
    if not (is_hopeless and found[0].alternatives) and (found or not is_short):
        return found
    seen = found[0].evidence if found else "The readings fall short, and agree with the plan."
    return [
        case.finding(
            "planned_shortfall",
            f"{seen} The plan's own verdict is {budget.verdict}, limited by {budget.limited_by}.",
            "Change the design: `railspan plan` lists the remedies."
            + (" A loss test shows whether the line is cut as well." if found else ""),
            alternatives=("cut",) if found else (),
        )
    ]


def _bad_reference(case: Case) -> Iterator[Finding]:
    low = [
        Test(row, row.reading, 0, False)
        for row in case.rows
        if row.reading and row.reading.source == "test" and is_too_low(row)
    ]
    if low:
        is_negative = any((test.row.measured or 0) < 0 for test in low)
        yield case.finding(
            "bad_reference",
            f"A loss test finds {listed(low, 2)}, which no such cable can have.",
            "Clean the jumpers, let the source settle, take a new reference and repeat the test."
            + ("" if is_negative else " If the result stays, check the plan's length and losses."),
            alternatives=() if is_negative else ("length_mismatch",),
        )
