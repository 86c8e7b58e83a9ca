"""The script that `railspan dashboard` gives to Streamlit.

It has a folder to itself, since Streamlit puts that folder on the import path and takes a `pages`
folder beside the script for its own.
"""

from planner.dashboard.shell import main

main()
