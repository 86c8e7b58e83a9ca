"""OTDR traces in the .sor format (Telcordia SR-4731), versions 1 and 2."""

from drivers.otdr.sor import parse_sor
from drivers.otdr.trace import Event, Trace

__all__ = ["Event", "Trace", "parse_sor"]
