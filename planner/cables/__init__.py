"""The cable engine: construction and datasheet in, parameters against frequency out."""

from planner.cables.coax import Coax
from planner.cables.copper import CopperCable
from planner.cables.fiber import Fiber
from planner.cables.line import Model
from planner.cables.pair import TwistedPair

Cable = TwistedPair | Coax | Fiber

__all__ = ["Cable", "Coax", "CopperCable", "Fiber", "Model", "TwistedPair"]
