"""The Network page: the drawing, what fails, and the links and defaults to edit."""

from typing import Any

import pandas as pd
import streamlit as st

from planner.dashboard import state, widgets
from planner.formats.network_tables import link_rows, with_link_rows
from planner.network.build import with_settings
from planner.network.model import AUTO
from planner.network.plan import Plan
from planner.network.resolve import Resolver
from planner.views import drawing, link_tables, service_tables

_TEXT = {"id": "Link", "a": "From", "b": "To", "line": "Line", "duct": "Duct"}
_TEXT |= {"regenerators_km": "Regenerators at km"}
_NUMBERS = {"length_km": "Length km", "attenuator_db": "Attenuator dB", "pairs": "Pairs"}
_NUMBERS |= {"required_kbps": "Required kbit/s"}
_ORDER = ("id", "a", "b", "line", "length_km", "cable", "system", "attenuator_db")


def page() -> None:
    work = state.work()
    plan, links = work.plan, link_tables.worst_first(work.plan)
    widgets.verdict_banner(plan.verdict, f"{plan.network.name}. {link_tables.headline(plan)}")
    if work.designed_links:
        st.info(f"Equipment was chosen for the {work.designed_links} links that named none.")
    for warning in plan.warnings:
        st.warning(widgets.escape(f"Warning: {warning}."))
    widgets.chart(drawing.network(plan), key="drawing")
    lead = "To watch a link fail, open **Lab** above and start the virtual lab."
    st.caption(f"{widgets.escape(plan.network.description)} {lead}")
    widgets.prose_table(link_tables.troubles(links), "Links that do not pass")
    widgets.prose_table(service_tables.troubles(plan), "Services that do not pass")

    results, editor, defaults, basis = st.tabs(["Links", "Edit links", "Defaults", "Assumptions"])
    with results:
        widgets.table(link_tables.links(links), max_rows=15)
    with editor:
        _link_editor(plan, f"links {work.generation}")
    with defaults:
        _defaults(plan, work.generation)
    with basis:
        widgets.prose_table(link_tables.notes(plan))
        widgets.prose_table(link_tables.sources(plan), max_rows=20)
        st.caption(link_tables.NOT_MODELLED)


def _link_editor(plan: Plan, key: str) -> None:
    # The editor holds its changes against the rows that it was first given, so those stay put
    # while it is on screen; a change that is refused stays in view, to be mended.
    if key not in st.session_state:
        st.session_state["link rows"] = link_rows(plan.network)
        st.session_state.pop("error links", None)
    rows = st.session_state["link rows"]
    columns = list(dict.fromkeys([*_ORDER, *_NUMBERS, *_TEXT, *rows[0]]))
    frame = pd.DataFrame(rows, columns=columns)
    frame = frame.astype(dict.fromkeys(_TEXT, "string") | dict.fromkeys(_NUMBERS, "float"))
    catalog, column = Resolver(plan.network).catalog, st.column_config

    def choice(key: str, names: list[str]) -> Any:
        options = list(dict.fromkeys([*names, *frame[key].dropna()]))
        return column.SelectboxColumn(key.capitalize(), options=options)

    config = {key: column.TextColumn(label) for key, label in _TEXT.items()}
    config |= {key: column.NumberColumn(label) for key, label in _NUMBERS.items()}
    config |= {"cable": choice("cable", [*catalog.cables])}
    config |= {"system": choice("system", [AUTO, *catalog.systems])}
    st.caption(
        "Each change is planned at once. A link on a line takes its length from the km posts."
    )
    st.data_editor(
        frame,
        key=key,
        column_config=config,
        hide_index=True,
        num_rows="dynamic",
        placeholder="",
        on_change=_apply_link_edits,
        args=(key,),
    )
    widgets.kept_error("links", "The results are those of the last links that could be planned.")


def _apply_link_edits(key: str) -> None:
    changes = st.session_state[key]
    kept = [
        row | changes["edited_rows"].get(index, {})
        for index, row in enumerate(st.session_state["link rows"])
        if index not in changes["deleted_rows"]
    ]
    rows = kept + [row for row in changes["added_rows"] if row]
    with widgets.keeping_errors("links"):
        state.edit(with_link_rows(state.current_plan().network, rows))


def _defaults(plan: Plan, generation: int) -> None:
    columns = st.columns(5)
    for i, name in enumerate(link_tables.SETTING_LABELS):
        key = f"default {name} {generation}"
        with columns[i % len(columns)]:
            value = getattr(plan.network.design, name)
            widgets.setting(name, value, key=key, on_change=_apply_default, args=(name, key))
    widgets.kept_error("defaults")


def _apply_default(name: str, key: str) -> None:
    with widgets.keeping_errors("defaults"):
        state.edit(with_settings(state.current_plan().network, {name: st.session_state[key]}))
