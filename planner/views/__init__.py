"""Figures, tables and documents, shared by the command line and the dashboard."""
