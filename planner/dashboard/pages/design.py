"""Designing: a table of sites in, and a designed line out."""

from functools import partial
from pathlib import PurePath
from typing import Any, NamedTuple

import streamlit as st

from planner import formats
from planner.cables import Fiber
from planner.catalog import builtin
from planner.dashboard import navigation, state, widgets
from planner.dashboard.pages import bill, site_table
from planner.dashboard.pages.site_table import SiteTable
from planner.formats.stations import StationOptions
from planner.formats.stations.km_posts import NOTATIONS
from planner.formats.table import ColumnChoices
from planner.inputs import notes
from planner.links.hierarchy import STM_LEVELS
from planner.network.design import Design
from planner.network.design.layout import FIBERS
from planner.network.design.whole_line import design_line
from planner.views import report
from planner.views.plan import link_tables, sentences, service_tables
from planner.views.plan.worded import WordedPlan, worded_plan


class _Brief(NamedTuple):
    """All that a design is made from."""

    table: SiteTable
    layout: StationOptions
    rate_mbps: float | None
    interfaces: list[str]


class _Result(NamedTuple):
    brief: _Brief
    design: Design
    plan: WordedPlan
    notes: list[str]  # on what was not read of the table


def page() -> None:
    controls, results = st.columns([2, 3], gap="medium")
    with results, widgets.showing_errors():
        with controls:
            brief = _brief(site_table.ask())
        _show(_designed(brief))


def _kept(name: str, default: Any = None) -> str:
    return widgets.remembered(f"design {name}", default)


def _brief(table: SiteTable) -> _Brief:
    always = "A table with traffic, masts or crossings gets a ring anyway."
    ring = st.toggle("Close each line into a ring", key=_kept("ring", False), help=always) or None
    skip = st.toggle("Run the ring through alternate stations", key=_kept("skip", False))
    apart = st.toggle("Lay the way back in a second duct", key=_kept("apart", False))
    left, right = st.columns(2)
    cables = [name for name, cable in builtin().cables.items() if isinstance(cable, Fiber)]
    cable = left.selectbox("Cable", cables, key=_kept("cable", cables[0]))
    fibers = right.number_input(
        "Fibers", 1, 10_000, None, key=_kept("fibers"), placeholder=str(FIBERS)
    )
    hub_key, posts_key = _kept(f"hub of {table.scope}", ""), _kept(f"posts of {table.scope}")
    hub = left.text_input("Hub", key=hub_key, placeholder="the first station").strip()
    posts = right.selectbox(
        "Km posts in", NOTATIONS, None, key=posts_key, placeholder="the header's unit"
    )
    optical = {name: s for name, s in builtin().systems.items() if s.optics and s.stm_level}
    rate = left.selectbox(
        "Rate",
        sorted({system.line_rate_mbps or 0 for system in optical.values()}),
        None,
        lambda mbps: f"STM-{STM_LEVELS[mbps]}",
        _kept("rate"),
        placeholder="as needed",
    )
    offered = [name for name, s in optical.items() if rate in (None, s.line_rate_mbps)]
    allowed = right.multiselect(
        "Interfaces", offered, key=_kept(f"interfaces {rate}", []), placeholder="any"
    )
    layout = StationOptions(cable, ring, apart, skip, table.lines, posts, hub or None, fibers)
    return _Brief(table, layout, rate, allowed)


def _designed(brief: _Brief) -> _Result:
    """The last design is kept, so that looking through it does not make it again."""
    last = state.kept("design", list[_Result])
    if not (last and last[0].brief == brief):
        table, columns = brief.table, ColumnChoices.from_flags(brief.table.columns)
        with notes.collected():
            network = formats.read(table.data, table.name, table.encoding, brief.layout, columns)
            design = design_line(network, brief.rate_mbps, brief.interfaces)
            last[:] = [_Result(brief, design, worded_plan(design.network), list(notes.so_far()))]
    return last[0]


def _show(result: _Result) -> None:
    plan, stem = result.plan, PurePath(result.brief.table.name).stem
    widgets.verdict_banner(plan.verdict, f"{link_tables.headline(plan)} {plan.network.description}")
    widgets.show_notes(result.notes)
    widgets.warnings(plan.warnings)
    with st.container(horizontal=True):
        if st.button("Work on this design", type="primary", help="To edit, measure and watch it."):
            state.open_network(plan.network, f"{stem} (design)", result.notes)
            navigation.go("plan", "network")
        widgets.download("Its report", f"{stem}-report.html", lambda: report.html(plan).encode())
        workbook = partial(formats.write, plan.network, "n.xlsx")
        widgets.download("Its workbook", f"{stem}-design.xlsx", workbook)
    if remarks := sentences.each_once(result.design.remarks):
        st.markdown(widgets.lines([" ".join(remarks)]))
    parts = {
        "Line diagram": partial(bill.line_diagram, plan),
        "Reasons": partial(_reasons, result.design),
        "Fiber plan": partial(bill.fiber_plan, plan),
        "Bill of materials": partial(bill.materials, plan),
        "Weak points": partial(_weak_points, plan),
    }
    widgets.tabs(parts, "design part")


def _reasons(design: Design) -> None:
    widgets.prose_table(link_tables.choices(design), max_rows=60)
    st.caption("The costs by which equipment is chosen are assumed.")


def _weak_points(plan: WordedPlan) -> None:
    widgets.table(service_tables.single_points(plan))
    if not plan.single_points:
        st.text("No single failure splits this network.")
