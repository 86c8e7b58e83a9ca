"""Starting the virtual lab, and breaking and repairing its links."""

from collections.abc import Callable

import streamlit as st

from planner.dashboard import state, widgets
from planner.dashboard.pages import connect_state, lab_state
from planner.lab.virtual import CAUSES, Fault, causes_for
from planner.lab.virtual.faults import DEFAULT_SIZE_DB, MAX_SIZE_DB, SIZELESS
from planner.lab.watch import VirtualWatch
from planner.views.lab import sentences


def show() -> None:
    with st.container():  # one block whatever it holds, so that the drawing keeps its place
        if virtual := lab_state.lab().virtual:
            _faults(virtual)
        else:
            _start()
        widgets.kept_error("lab")


def chosen_link() -> str | None:
    return st.session_state.get(_key()) if lab_state.lab().virtual else None


def _key() -> str:
    return f"lab link {state.generation()}"


def _do(step: Callable[..., None], *arguments: object) -> None:
    with widgets.keeping_errors("lab"):
        step(*arguments)


def _start() -> None:
    own = lab_state.lab()
    with st.container(horizontal=True, vertical_alignment="center"):
        start = (lab_state.start_virtual,)
        st.button("Start the virtual lab", type="primary", on_click=_do, args=start)
        if connect_state.can_poll():
            st.session_state["polling"] = connect_state.wants_polling()
            st.toggle("Poll the real equipment", key="polling", on_change=_switch_polling)
        st.caption(widgets.escape(own.message or "Simulated multiplexers and a meter, to break."))


def _switch_polling() -> None:
    connect_state.set_polling(st.session_state["polling"])


def _faults(virtual: VirtualWatch) -> None:
    links = virtual.plan.by_link
    columns = st.columns([3.4, 3.6, 2.6, 3, 2.6, 2.6], vertical_alignment="bottom")
    name = columns[0].selectbox("Link", list(links), key=_key())
    cause = columns[1].selectbox("Fault", causes_for(links[name]), format_func=sentences.words)
    size_db = columns[2].number_input(
        "Size (dB)",
        0.5,
        MAX_SIZE_DB,
        DEFAULT_SIZE_DB,
        1.0,
        "%g",
        disabled=cause in SIZELESS,
        help=f"{CAUSES[cause].capitalize()}.",
    )
    if columns[3].button("Break the link", type="primary", width="stretch"):
        _do(lab_state.inject, Fault(name, cause, size_db))
    columns[4].button("Repair all", on_click=lab_state.repair, width="stretch")
    columns[5].button("Stop the lab", on_click=lab_state.stop_virtual, width="stretch")
    if faults := virtual.lab.faults:
        st.caption(widgets.escape(f"Injected: {'; '.join(map(str, faults))}."))
