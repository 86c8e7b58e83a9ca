"""Bringing in tables of readings, OTDR traces and sweeps: all of the files, or none."""

from dataclasses import replace
from functools import partial

import streamlit as st

from drivers.touchstone import is_touchstone
from planner.dashboard import state, widgets
from planner.dashboard.pages import lab_state
from planner.formats import TABLES
from planner.formats.table import ColumnChoices
from planner.inputs import notes
from planner.inputs.errors import InputError
from planner.inputs.wording import plural
from planner.lab.bundles import File, of_folder, unzipped
from planner.lab.dates import DateOrder
from planner.lab.importing import ImportOptions, is_trace, notes_of, read_files
from planner.lab.names import MAX_FIBERS, runs_by_name
from planner.lab.selection import stored_traces
from planner.lab.table import TableOptions
from planner.lab.virtual.sample import sample_traces
from planner.views.lab import splices

_KINDS = [*(suffix.lstrip(".") for suffix in TABLES), "sor", "s1p", "s2p", "txt", "log", "zip"]
_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first"}
_MAX_FILES, _MAX_UNZIPPED_BYTES, _MAX_ENDS_ASKED = 400, 200_000_000, 8


def show() -> None:
    contents = _files()
    if not contents:
        _last_upload()
        return
    traces = [name for name, _ in contents if is_trace(name)]
    has_tables = any(not (is_trace(name) or is_touchstone(name)) for name, _ in contents)
    with widgets.showing_errors():
        options = _place(traces)
        options = replace(options, table=_table_options()) if has_tables else options
        if st.button(f"Add {plural(len(contents), 'file')}", type="primary"):
            _add(contents, options)


def _files() -> list[File]:
    """What lies in the two uploaders. They are emptied once their files have been added."""
    scope = f"{state.generation()} {st.session_state.get('uploads', 0)}"
    left, right = st.columns(2)
    files = left.file_uploader(
        "Tables, traces (.sor), sweeps (.s1p, .s2p), or a zip of them",
        _KINDS,
        accept_multiple_files=True,
        key=f"lab files {scope}",
    )
    folder = right.file_uploader(
        "Or a whole folder of traces or sweeps",
        _KINDS,
        accept_multiple_files="directory",
        key=f"lab folder {scope}",
    )
    with widgets.showing_errors():
        if len(files) + len(folder) > _MAX_FILES:
            raise InputError(f"upload at most {_MAX_FILES} files at once, or one zip file of them")
        loose, inside = ([(f.name, f.getvalue()) for f in each] for each in (files, folder))
        return list(unzipped([*loose, *of_folder(inside)], _MAX_UNZIPPED_BYTES))
    return []


def _last_upload() -> None:
    if last := lab_state.lab().last_upload:
        said, understood = last
        st.info(widgets.lines([said]))
        widgets.table(understood)
        return
    st.caption(
        "A table has a `link` column and one for each quantity, such as `loss_db`, `rx_dbm` or "
        "`snr_margin_db`. It may add `fiber`, `from`, `time` and `wavelength_nm` or `frequency_hz`."
    )
    plan = state.current_plan()
    if name := next((k for k, planned in plan.by_link.items() if planned.medium == "fiber"), None):
        label = widgets.escape(f"No traces at hand? Download simulated ones of {name}")
        traces = partial(sample_traces, plan, name)
        widgets.download(label, "simulated-traces.zip", traces, type="tertiary")


def _place(traces: list[str]) -> ImportOptions:
    """Where the files were measured, as far as they do not say it themselves."""
    plan, columns = state.current_plan(), st.columns(4)
    runs = [run for run in runs_by_name(plan) if traces and plan.runs[run].run.fibers]
    links = [name for name, p in plan.by_link.items() if not traces or p.medium == "fiber"]
    name = columns[0].selectbox("Link or run", links + runs, None, placeholder="as the files say")
    sites, span, to = [], None, None
    if name in runs:
        course = plan.runs[name].course
        sites = [site for _, site in course.sites(0, course.length_km)]
    elif name:
        planned = plan.by_link[name]
        sites, spans = [planned.link.a, planned.link.b], len(planned.budget.spans)
        span = columns[2].selectbox("Span", range(1, spans + 1), None) if spans > 1 else None
    ask = partial(st.selectbox, options=sites, index=None, placeholder="as the files say")
    senders: list[str] = []
    with columns[1]:
        if not traces and sites and (site := ask("Measured from")):
            senders.append(site)
        # Of a whole set, one trace's end tells all the others'.
        for trace in traces[: 1 if traces[_MAX_ENDS_ASKED:] else None] if sites else ():
            label = widgets.escape(f"Measured from: {trace.rpartition('/')[2]}")
            if site := ask(label, key=trace):
                senders.append(f"{site}={trace}")
    if name in runs:
        with columns[2]:
            to = ask("Its far end")
    fiber = None
    if name:
        fiber = columns[3].number_input("Fiber or pair", 1, MAX_FIBERS, None, placeholder="detect")
    options = ImportOptions(link=name, senders=senders, span=span, fiber=fiber, to=to)
    if not traces:
        return options
    launch, receive, *_ = st.columns(4)
    with launch:
        launch_m = widgets.quantity_field("Launch reel, if you know it", "m", 0, 10_000)
    with receive:
        receive_m = widgets.quantity_field("Receive reel, if you know it", "m", 0, 10_000)
    launch_km, receive_km = (m and m / 1000 for m in (launch_m, receive_m))
    return replace(options, launch_km=launch_km, receive_km=receive_km)


def _table_options() -> TableOptions:
    columns = st.columns([1, 1, 2])
    order = columns[0].selectbox(
        "Dates", list(_ORDERS), None, format_func=_ORDERS.__getitem__, placeholder="detect"
    )
    with columns[1]:
        encoding = widgets.encoding_choice("lab encoding")
    with columns[2]:
        choices = ColumnChoices.from_flags(widgets.columns_field("lab columns"))
    is_negative = st.checkbox("The table gives losses as negative levels (--negative-losses)")
    return TableOptions(encoding, order, None, is_negative, choices)


def _add(contents: list[File], options: ImportOptions) -> None:
    plan, lab = state.current_plan(), lab_state.lab()
    has_traces = any(is_trace(name) for name, _ in contents)
    stored = stored_traces(plan, lab_state.store_path()) if has_traces else []
    with st.spinner("Reading the files..."):
        found = read_files(plan, contents, replace(options, stored=stored))
    said = [lab_state.keep({file.name: file.measurements for file in found})]
    said += [*notes_of(found), *notes.so_far()]
    if lab.virtual:
        said.append("The virtual lab is stopped, as its readings never mix with others.")
    lab_state.stop_virtual()
    lab.last_upload = " ".join(said), splices.understood(f.trace for f in found if f.trace)
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    st.rerun()
