"""Measured against predicted.

    instruments, tables, traces -> Measurement -> store -> assess(plan, measurements) -> Assessment

`planner.lab.virtual` stands in for the instruments.
"""
