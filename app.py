"""The dashboard: `streamlit run app.py`."""

from planner.dashboard.shell import main

main()
