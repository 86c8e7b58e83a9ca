"""The Connect page's way to teach Railspan a device: from its MIBs, or by experiment."""

import streamlit as st

from drivers.snmp import Target
from drivers.snmp.mib import parse_mibs
from planner.dashboard import widgets
from planner.dashboard.pages import connect_desk, connect_meter
from planner.inputs import units
from planner.inputs.errors import InputError
from planner.inputs.wording import listed
from planner.lab.connecting.learning import Learning, save_profile
from planner.lab.polling import profile_folder
from planner.views.lab import connecting as views

_RECORDING = "Recording all that the node shows. A large one takes minutes."
_MAX_REASONS = 200


def panel(node: str, target: Target) -> None:
    learning = connect_desk.learning(target)
    mibs, levels, file = st.tabs(
        ["From the vendor's MIBs", "With the meter and an attenuator", "Profile file"],
        default="With the meter and an attenuator" if learning.samples else None,
    )
    with mibs:
        _mibs(learning, target)
    with levels:
        _levels(learning, target)
    with file:
        _profile_file(node)
    _proposal(node, learning)


def _mibs(learning: Learning, target: Target) -> None:
    files = st.file_uploader(
        "MIB files, or a zip archive of them",
        accept_multiple_files=True,
        key=f"mibs {target.address}",
    )
    if st.button("Learn from these MIBs", disabled=not files):
        with widgets.showing_errors():
            with st.spinner(_RECORDING):
                learning.add_mibs(parse_mibs({f.name: f.getvalue() for f in files}), target)
            st.rerun()


def _take_level(key: str) -> None:
    with widgets.keeping_errors("level"):
        if (dbm := connect_meter.level_dbm()) is None:
            raise InputError("The meter shows no level to take.")
        st.session_state[key] = f"{dbm:.2f}"


def _levels(learning: Learning, target: Target) -> None:
    st.caption(
        "Use a port that carries no traffic, and never look into a fiber. Move the fiber from the "
        "port's Rx input to the meter, and enter its level. Plug it back, let the node update its "
        "reading, and record. Without MIBs, repeat this 5 to 10 dB lower."
    )
    connect_meter.live_level()
    key = widgets.remembered(f"level {target.address} {len(learning.samples)}", "")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text = st.text_input("Meter's level (dBm)", key=key, width=140).strip()
        if connect_meter.is_on():
            st.button("Take the meter's level", on_click=_take_level, args=(key,))
        if names := [str(row[0]) for row in views.learned_powers(learning).rows if learning.mib]:
            at = widgets.remembered(f"level at {target.address}", None)
            learning.port = st.selectbox("At the port", names, None, key=at, placeholder="detect")
        is_asked = st.button("Record at this level")
    widgets.kept_error("level")
    if is_asked:
        st.session_state.pop("error level", None)
        with widgets.showing_errors():
            if not text:
                raise InputError("Enter the level that the meter shows.")
            dbm = units.quantity(text, "dBm", decimal="," if "," in text else None)
            with st.spinner(_RECORDING):
                learning.add_level(dbm, target)
            st.rerun()
    if learning.samples:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"Recorded at {listed([f'{s.meter_dbm:g}' for s in learning.samples])} dBm.")
            st.button("Discard the last", on_click=learning.drop_last_level, type="tertiary")


def _profile_file(node: str) -> None:
    block = connect_desk.block(node)
    for path in profile_folder().glob("*.yaml"):
        if block and block.profile == path.name:
            st.caption("On another computer, upload this file here or keep it beside the network.")
            st.download_button("Download the profile", path.read_bytes(), path.name)
    file = st.file_uploader("A profile made elsewhere", ["yaml", "yml"], key=f"profile of {node}")
    if st.button("Use this file", disabled=not file) and file:
        _use(node, file.getvalue(), file.name)


def _proposal(node: str, learning: Learning) -> None:
    proposal = learning.proposal
    widgets.table(views.learned_powers(learning), max_rows=6)
    if steps := views.next_steps(learning):
        st.info(widgets.lines(steps))
    if reasons := list(views.reasons(proposal))[:_MAX_REASONS]:
        with st.popover("What the MIBs say"):
            st.caption(widgets.lines(reasons))
    if proposal.text and st.button("Use this profile", type="primary"):
        _use(node, proposal.text.encode(), "learned.yaml")


def _use(node: str, profile: bytes, name: str) -> None:
    with widgets.showing_errors():
        with st.spinner("Asking the node..."):
            connect_desk.use_profile(node, save_profile(profile, name))
        st.rerun()
