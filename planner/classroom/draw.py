"""Drawing one student's figures from the lecturer's ranges."""

import random
from collections.abc import Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")
Ranges = Mapping[str, Sequence[float | str]]


class UnsuitableError(ValueError):
    """These figures make a poor exercise, so others are drawn."""


def require(condition: object, otherwise: str) -> None:
    """Reject the figures drawn unless `condition` holds."""
    if not condition:
        raise UnsuitableError(otherwise)


def clear_of_whole(ratio: float, by: float = 0.03) -> bool:
    """Whether rounding `ratio` up or down survives the rounding of a hand calculation."""
    return abs(ratio - round(ratio)) >= by


class Draw:
    """Uses only `Random.random`, the one stream that Python keeps the same between versions."""

    def __init__(self, ranges: Ranges, seed: str) -> None:
        self._ranges = ranges
        self._random = random.Random(seed).random

    def one_of(self, options: Sequence[T]) -> T:
        return options[int(self._random() * len(options))]

    def several_of(self, options: Sequence[T], count: int) -> list[T]:
        """`count` of them, each at most once."""
        return sorted(options, key=lambda _: self._random())[:count]

    def number(self, name: str) -> float:
        return float(self.one_of(self._ranges[name]))

    def whole(self, name: str) -> int:
        return round(self.number(name))

    def word(self, name: str) -> str:
        return str(self.one_of(self._ranges[name]))

    def numbers(self, *names: str) -> dict[str, float]:
        return {name: self.number(name) for name in names}
