"""The Streamlit dashboard. It shows and asks; it computes nothing."""
