"""The Connect page: from a node's address to its ports, their links, and polling."""

from contextlib import suppress

import streamlit as st

from drivers.snmp import Result, Target
from planner.dashboard import state, widgets
from planner.dashboard.pages import (
    connect_desk,
    connect_learn,
    connect_login,
    connect_meter,
    connect_state,
    lab_state,
)
from planner.inputs.errors import InputError
from planner.inputs.wording import listed, plural
from planner.lab.connecting import matching
from planner.lab.connecting.poller import PERIOD_S
from planner.lab.prediction import far_end
from planner.lab.store import Store
from planner.views.lab import connecting as views

_REFRESH_S = 2.0
_LINKS_IN_A_ROW = 3


def page() -> None:
    if state.opened_to_class():
        st.info(
            "Equipment cannot be connected while the dashboard is open to a class. "
            "The lecturer names it in the network file."
        )
        return
    nodes = [node.id for node in state.current_plan().network.all_nodes()]
    if not nodes:
        st.info("This network has no links yet, so there is nothing to connect.")
        return
    with st.container():  # one block whatever it holds, so that the form below keeps its place
        _polling_controls()
        _misfiled_readings()
    left, right = st.columns([3, 7], gap="medium")
    with left:
        key = widgets.remembered(f"node {state.generation()}", nodes[0])
        node = st.selectbox("Node", nodes, key=key)
        connect_login.form(node)
    with right:
        with st.container():
            _device(node)
        connect_meter.panel()


def _refresh_s() -> float | None:
    return _REFRESH_S if connect_state.wants_polling() else None


def _start_polling() -> None:
    lab_state.stop_virtual()
    connect_state.set_polling(True)


def _polling_controls() -> None:
    ready = list(connect_state.reach().targets)
    button, status = st.columns([3, 7], gap="medium", vertical_alignment="center")
    if connect_state.wants_polling() and not lab_state.lab().virtual and ready:
        button.button(
            "Stop polling", on_click=connect_state.set_polling, args=(False,), width="stretch"
        )
        with status:
            st.fragment(_polling_status, run_every=_REFRESH_S)()
        return
    with suppress(InputError):
        connect_state.real_watch()  # which stops a poller that is wanted no more
    button.button(
        "Start polling",
        on_click=_start_polling,
        disabled=not ready,
        type="primary" if ready else "secondary",
        width="stretch",
    )
    ends_lab = " Polling stops the virtual lab." if ready and lab_state.lab().virtual else ""
    status.caption(widgets.escape(views.coverage(state.current_plan(), ready) + ends_lab))


def _polling_status() -> None:
    with widgets.showing_errors():
        if not (poller := connect_state.real_watch()):
            return
        if last := poller.last:
            answered = len(last.results) - len(last.errors)
            links = sorted({m.link for m in last.measurements})
            st.caption(
                widgets.escape(
                    f"Polling every {PERIOD_S:g} s. At {last.time.astimezone():%H:%M:%S}, "
                    f"{answered} of {plural(len(last.results), 'node')} answered, with readings of "
                    f"{listed(links) or 'no link'}. The Watch page has the findings."
                )
            )
        else:
            st.caption("Waiting for the first poll.")
        if troubles := connect_state.troubles(poller, with_ports=False):
            widgets.error("\n".join(troubles))


def _misfiled_readings() -> None:
    """Readings that were polled while a port was matched wrongly would be a link's baseline."""
    own, plan = connect_state.polling(), state.current_plan()
    with widgets.showing_errors():
        targets = connect_state.reach().targets
        rewired = {poller: poller.rewired(plan, targets) for poller in own.earlier if poller.batch}
        if not (links := sorted({link for each in rewired.values() for link in each})):
            return
        st.warning(
            widgets.escape(
                f"Earlier polls stored readings of {listed(links)} from another port or address. "
                "If that was a mistake, withdraw those polls, or they may cause false findings."
            )
        )
        with st.container(horizontal=True):
            is_mistake = st.button("Withdraw those polls")
            if not (st.button("Keep them") or is_mistake):
                return
        for poller in (poller for poller, its_links in rewired.items() if its_links):
            if is_mistake and poller.batch:
                with Store(poller.store) as store:
                    store.set_withdrawn(poller.plan.network.name, {poller.batch: True})
            own.earlier.remove(poller)
        st.rerun()


def _device(node: str) -> None:
    target = connect_state.reach().targets.get(node)
    if not target or not (answer := connect_desk.answer(node, target)):
        st.info(
            widgets.escape(
                f"Give the address and credentials of {node}, and press Test to see its ports. "
                "Railspan only reads, and never changes a setting. Secrets stay in memory, so "
                "type them again after the dashboard is restarted."
            )
        )
        return
    plan, result = state.current_plan(), answer.result
    st.fragment(_ports, run_every=_refresh_s())(node, target)
    lacks_power = not views.has_power(result) and any(
        planned.medium == "fiber" for planned in matching.links_at(plan, node)
    )
    matches = matching.matches(plan, node, result)
    with st.container():
        if result.readings:
            _matches(node, result, matches)
        cautions = views.cautions(plan, node, result, matches)
        if others := matching.sharing_address(plan.network, node):
            cautions.insert(0, f"This is also the address of {listed(others)}.")
        if lacks_power:
            cautions = ["This node shows no optical power that Railspan knows. Learn it below."]
        if cautions:
            st.warning(widgets.lines(cautions))
    with st.expander("Learn the optical power", expanded=lacks_power):
        connect_learn.panel(node, target)


def _ports(node: str, target: Target) -> None:
    if not (answer := connect_desk.answer(node, target)):
        return
    result, time = answer
    said = f"Answered at {time.astimezone():%H:%M:%S}: {views.identity(result)}"
    st.markdown(widgets.SIMULATED * result.simulated + widgets.escape(said))
    matches = matching.matches(state.current_plan(), node, result)
    widgets.table(views.ports(result, matches), max_rows=7 if views.has_power(result) else 3)
    if result.notes:
        st.caption(widgets.escape(" ".join(result.notes)))


def _match(node: str, result: Result, link: str, key: str) -> None:
    with widgets.keeping_errors("match"):
        plan = state.current_plan()
        state.edit(matching.rematched(plan, node, result, link, st.session_state[key]))


def _matches(node: str, result: Result, matches: dict[str, str | None]) -> None:
    plan = state.current_plan()
    for at, (link, port) in enumerate(matches.items()):
        if at % _LINKS_IN_A_ROW == 0:
            columns = st.columns(_LINKS_IN_A_ROW)
        st.session_state[key := f"port of {link} at {node}"] = port
        columns[at % _LINKS_IN_A_ROW].selectbox(
            widgets.escape(f"Port of {link}, to {far_end(plan.by_link[link], node)}"),
            result.ports,
            None,
            key=key,
            placeholder="not matched",
            on_change=state.of_this_network(_match),
            args=(node, result, link, key),
        )
    widgets.kept_error("match")
