"""Instrument drivers and their wire-level simulators. Nothing here imports the planner."""
