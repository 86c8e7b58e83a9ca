"""The frame around every page: navigation, the sidebar, and what there is to tell."""

from contextlib import suppress

import streamlit as st

from planner.dashboard import navigation, sidebar, state, visits, widgets
from planner.dashboard.bounded import bounded
from planner.dashboard.pages import connect_state
from planner.inputs.errors import InputError

# Streamlit's own margins leave no room for a figure and its controls on a 768-pixel screen.
_STYLE = """<style>
[data-testid=stMainBlockContainer] {padding: 4.2rem 2rem 2rem}
[data-testid=stSidebarHeader] {height: 2rem; margin-bottom: 0}
[data-testid=stSidebarUserContent] {padding-bottom: 1rem}
</style>"""


def main() -> None:
    """Run one pass of the dashboard."""
    st.set_page_config("Railspan", layout="wide", initial_sidebar_state=260)
    st.html(_STYLE)
    page = st.navigation(navigation.pages(), position="top")
    try:
        with bounded():
            workbench = state.workbench()
            with st.container():  # one block whatever it holds, so that the page keeps its place
                with widgets.showing_errors():
                    workbench.follow_the_file()
                with st.sidebar:
                    sidebar.show()
                    visits.leave_cookie()
                _tell()
            with suppress(InputError):  # the pages that show its readings tell of that
                connect_state.real_watch()  # so that it follows an edit made on any page
            navigation.run(page)
    except InputError as error:
        widgets.error(error)


def _tell() -> None:
    widgets.kept_error("open", "Your network is unchanged.")
    st.session_state.pop("error open", None)
    notices = state.workbench().notices
    if said := [notices.pop(0) for _ in range(len(notices))]:
        st.info(widgets.lines(said))
    widgets.show_notes(state.work().notes)
