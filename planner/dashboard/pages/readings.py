"""Findings and readings, as several pages show them."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import NamedTuple

import streamlit as st

from planner.dashboard import state, widgets
from planner.dashboard.pages import connect_state, lab_state
from planner.inputs.errors import InputError
from planner.lab.assessment import Assessment
from planner.lab.comparison import FAILING, Comparison
from planner.lab.connecting.poller import RealWatch
from planner.lab.diagnosis import Finding
from planner.lab.watch import Snapshot
from planner.views import theme
from planner.views.lab import glance, sentences, splices
from planner.views.lab import tables as views

_MOST_REMARKS, _MOST_FINDINGS = 20, 5


class Seen(NamedTuple):
    """The readings, the links that have changed since, and the nodes that no longer answer."""

    snapshot: Snapshot
    awaited: Collection[str] = ()
    silent: Collection[str] = ()


def seen() -> Seen:
    """What there is to show now, with what is known to be out of date in it."""
    if virtual := lab_state.lab().virtual:
        awaited = virtual.awaited
        return Seen(lab_state.snapshot(), awaited)
    real = None
    with suppress(InputError):  # `polling_troubles` tells of it
        real = connect_state.real_watch()
    if real and not (real.last or real.error):
        ends = {name: {p.link.a, p.link.b} for name, p in real.plan.by_link.items()}
        return Seen(lab_state.snapshot(), [k for k in ends if ends[k] & real.targets.keys()])
    return Seen(lab_state.snapshot(), silent=real.last.errors if real and real.last else ())


def polling_troubles(assessment: Assessment) -> bool:
    """Say what keeps the page from showing how the links are now, and whether anything does."""
    with widgets.showing_errors():
        real = connect_state.real_watch()
        if troubles := connect_state.troubles(real) if real else []:
            widgets.error("\n".join(troubles))
        if caution := None if lab_state.lab().virtual else _not_live(assessment, real):
            st.warning(caution)
        return bool(troubles or caution)
    return True


def _not_live(assessment: Assessment, real: RealWatch | None) -> str | None:
    polls = [row.reading.time for row in assessment.comparisons if row.reading and row.is_polled]
    if polls and not real:
        last = max(polls).astimezone()
        return (
            f"The dashboard is not polling. The last poll was on {last:%Y-%m-%d at %H:%M:%S}, "
            "and a fault since then does not show."
        )
    is_simulated = real and real.last and real.last.simulated
    if is_simulated and assessment.has_readings and not assessment.simulated:
        return (
            "The equipment that is polled is simulated. Its readings are left out, since real ones "
            "are stored. To see them, withdraw the real ones under **Accept**."
        )
    return None


def finding(found: Finding) -> None:
    """What is wrong and where, the evidence, and what to do next."""
    title = f"{theme.symbol('fail')} {sentences.title(found)}"
    if (planned := state.current_plan().by_link.get(found.link)) and found.distance_km is not None:
        title += f", {glance.where(planned, found)}"
    texts = (title, *map(sentences.paragraph, (found.evidence, found.action)))
    st.error("**{}.** {}  \n**Next:** {}".format(*map(widgets.escape, texts)))


def findings(found: Iterable[Finding]) -> None:
    """The first few in full, and the rest in a table."""
    every = list(found)
    for each in every[:_MOST_FINDINGS]:
        finding(each)
    widgets.table(views.findings(every[_MOST_FINDINGS:]), "Further findings")


def verdict(assessment: Assessment) -> None:
    line = " ".join([views.headline(assessment), *list(views.by_fiber(assessment))[:3]])
    st.markdown(widgets.SIMULATED * assessment.simulated + widgets.escape(line))
    # The list of what to remake, which follows, has those that lie at a place on a traced fiber.
    findings(splices.beside_remakes(assessment, most_repeated=0))


def rows(shown: Iterable[Comparison], *without: str, key: str | None = None) -> None:
    """The failing ones first, with the notes on them. With a `key`, a click opens a row's link."""
    worst_first = sorted(shown, key=lambda row: row.verdict not in FAILING)
    widgets.table(views.comparisons_as_text(worst_first).without(*without), key=key)
    if remarks := views.remarks(worst_first)[:_MOST_REMARKS]:
        st.caption(widgets.lines(remarks))


def table(assessment: Assessment) -> None:
    """Every reading, and all that a reader must know of them."""
    rows(splices.beside_tables(assessment), key="readings")
    lines = [line for line in views.summary(assessment) if line != views.headline(assessment)]
    st.caption(widgets.lines(lines))
