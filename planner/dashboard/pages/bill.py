"""What to buy and what to splice: the bill of materials, the fiber plan and the line diagram."""

from functools import partial

import streamlit as st

from planner.dashboard import state, widgets
from planner.views.plan import bill_tables, run_tables
from planner.views.plan.line_diagram import legend, line_diagrams
from planner.views.plan.worded import WordedPlan

_MOST_ROWS = 24


def page() -> None:
    parts = {"Bill of materials": materials, "Fiber plan": fiber_plan, "Line diagram": line_diagram}
    plan = state.current_plan()
    widgets.tabs({title: partial(show, plan) for title, show in parts.items()}, "bill part")


def line_diagram(plan: WordedPlan) -> None:
    rows = [(d.line, n, row) for d in line_diagrams(plan) for n, row in enumerate(d.rows)]
    if not rows:
        st.info("Nothing in this network is laid along a line with km posts.")
        return
    for line, number, row in rows[:_MOST_ROWS]:
        if not number:
            st.markdown(f"**{widgets.escape(line)}**")
        st.image(str(row).strip(), width="stretch")
    st.image(str(legend()).strip(), width="stretch")
    if rows[_MOST_ROWS:]:
        st.caption(f"These are the first {_MOST_ROWS} of {len(rows)} rows. The report has all.")


def materials(plan: WordedPlan) -> None:
    widgets.table(bill_tables.totals(plan), max_rows=30)
    st.caption(bill_tables.BASIS)
    widgets.table(bill_tables.by_site_in_short(plan), "By site")
    widgets.table(bill_tables.drums(plan), "Cutting list")


def fiber_plan(plan: WordedPlan) -> None:
    if not plan.runs:
        st.info("This network has no runs, so each link has a cable of its own.")
    widgets.table(run_tables.runs(plan))
    for title, table in run_tables.fiber_plan(plan).items():
        widgets.table(table, title)
