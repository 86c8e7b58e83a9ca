"""The first page: the network as measured, over the network as planned."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st

from planner.dashboard import navigation, state, widgets
from planner.dashboard.pages import lab_state, readings, virtual_controls
from planner.inputs.wording import listed
from planner.lab import status
from planner.lab.assessment import Assessment
from planner.lab.watch import Snapshot
from planner.views import theme
from planner.views.lab import figures, glance
from planner.views.lab import tables as views
from planner.views.plan import drawing, link_tables

_DRAWING_PX = (690, 400)
_LINKS_ON_AXIS = 12


class _Drawn(NamedTuple):
    """A drawing is kept while what it shows stays the same, as its layout takes a while."""

    of: tuple[object, ...]
    figure: go.Figure


def page() -> None:
    virtual_controls.show()
    st.fragment(_live, run_every=lab_state.refresh_s())()


def _live() -> None:
    """All that refreshes by itself."""
    with widgets.showing_errors():
        plan, (snapshot, awaited, silent) = state.current_plan(), readings.seen()
        assessment = snapshot.assessment
        links = status.link_states(plan, assessment, awaited, silent)
        services = status.service_states(plan, assessment, links)
        left, right = st.columns([2, 1])
        with left:
            _headline(assessment, links)
            widgets.chart(_drawing(assessment, links), key="drawing", opens_links=True)
        with right, st.container(height=_DRAWING_PX[1] + 110, border=False):
            _news(assessment, links)
            _services(assessment, services)
        _details(snapshot, links, services)


def _headline(assessment: Assessment, links: dict[str, str]) -> None:
    plan = state.current_plan()
    measured = f"{glance.tally('link', links)}." if assessment.has_readings else "Nothing yet."
    lines = (
        f"{widgets.badge('Measured', glance.worst(links.values()))} "
        + widgets.SIMULATED * assessment.simulated
        + widgets.escape(measured),
        f"{widgets.badge('Planned', plan.verdict)} "
        + widgets.escape(f"{plan.network.name}. {link_tables.headline(plan)}"),
    )
    st.markdown("  \n".join(lines))


def _drawing(assessment: Assessment, links: dict[str, str]) -> go.Figure:
    plan = state.current_plan()
    pins = [pin for pin in glance.pins(plan, assessment) if links[pin.link] != "waiting"]
    of = (plan.network, links, pins, assessment.simulated)
    drawn: _Drawn | None = st.session_state.get("drawn")
    if drawn is None or drawn.of != of:
        figure = drawing.network(plan, links, size=_DRAWING_PX, is_measured=True, pins=pins)
        drawn = _Drawn(of, figures.marked_as_simulated(figure, assessment.simulated))
    st.session_state["drawn"] = drawn
    return drawn.figure


def _news(assessment: Assessment, links: dict[str, str]) -> None:
    """The one thing to know now. All is well only when every link was read, and passes."""
    states, virtual = set(links.values()), lab_state.lab().virtual
    hint = " Choose a link and a fault above, and break it." if virtual else ""
    is_in_doubt = readings.polling_troubles(assessment)
    if "waiting" in states:
        st.info("Waiting for the next poll.")
    elif assessment.findings:
        first, followed = assessment.findings[0], virtual_controls.chosen_link()
        first = next((f for f in assessment.findings if f.link == followed), first)
        readings.finding(first)
        if first.link in links and st.button(widgets.escape(f"Open {first.link}")):
            navigation.go_to_link(first.link)
    elif not assessment.has_readings:
        st.info(
            "Nothing is measured yet. Start the virtual lab to try it out, bring in your own tests "
            "under **Accept**, or poll your multiplexers under **Connect**."
        )
    elif assessment.fails:
        st.warning("Some readings miss their limits, but not by enough to name a fault.")
    elif virtual and virtual.lab.faults:
        st.warning(
            "No poll shows what was injected, so far. Some faults take time, and some show only in "
            "a loss test, which you can make under **Accept**."
        )
    elif "stale" in states:
        st.warning("Some readings are too old to tell how their links are now.")
    elif unread := [name for name in links if links[name] == "no_reading"]:
        rest = widgets.escape(f"Not measured, or only in part: {listed(unread)}.")
        st.info(f"No reading points to a fault. {rest}{hint}")
    elif not is_in_doubt:
        st.success(f"{theme.symbol('pass')} No reading points to a fault.{hint}")


def _services(assessment: Assessment, services: dict[str, str]) -> None:
    if not (services and assessment.has_readings):
        return
    st.markdown(widgets.escape(f"{glance.tally('service', services)}."))
    hit = {name: now for name, now in services.items() if now not in ("up", "unknown")}
    widgets.table(glance.services(state.current_plan(), hit).without("From", "To"), max_rows=5)


def _details(snapshot: Snapshot, links: dict[str, str], services: dict[str, str]) -> None:
    plan, assessment = state.current_plan(), snapshot.assessment

    def link_rows() -> None:
        widgets.table(glance.links(plan, assessment, links), key="links")
        st.caption("To open a link, click its row, or its symbol in the drawing.")

    def levels() -> None:
        widgets.chart(figures.overview(assessment, 375, _LINKS_ON_AXIS), key="levels")

    def findings() -> None:
        readings.findings(assessment.findings)
        st.text("" if assessment.findings else "There are none.")

    def service_rows() -> None:
        widgets.table(glance.services(plan, services))
        st.caption("A service's state is worked out from its links, not read from a node.")

    def alarms() -> None:
        widgets.table(raised := views.alarms(snapshot.measurements), key="alarms")
        st.text("" if raised.rows else "No polled port has an alarm.")

    parts: dict[str, Callable[[], None]] = {
        "Links": link_rows,
        "Levels": levels,
        "Findings": findings,
        "Services": service_rows,
        "Readings": partial(readings.table, assessment),
        "Alarms": alarms,
    }
    widgets.tabs(parts, "watched")
