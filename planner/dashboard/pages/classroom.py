"""The Classroom page: practice, a fault hunt, the voice experiment, and the lecturer's tools."""

import streamlit as st

from planner.dashboard import state
from planner.dashboard.pages import (
    classroom_hunt,
    classroom_lecturer,
    classroom_practice,
    classroom_voice,
)


def page() -> None:
    parts = {
        "Practice": classroom_practice.show,
        "Fault hunt": classroom_hunt.show,
        "Voice": classroom_voice.show,
    }
    if not state.opened_to_class():
        parts["Lecturer"] = classroom_lecturer.show
    chosen = st.radio("Activity", list(parts), horizontal=True, label_visibility="collapsed")
    parts[chosen]()
