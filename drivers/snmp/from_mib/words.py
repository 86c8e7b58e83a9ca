"""The words in a MIB's names and sentences, and the quotations that back each choice."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from drivers.raw import printable

_MAX_QUOTE = 160
_RUN_ON = re.compile(
    r"(power|pwr|laser|input|output|^[rt]x|(?<=\w{3})[rt]x$|[rt]x(?=power|pwr|opt|level))"
)


@dataclass(frozen=True)
class Reason:
    """A `choice`, and the words of `source` that it rests on. With no source it is an inference."""

    choice: str
    source: str = ""
    quote: str = ""

    def __str__(self) -> str:
        if not self.source:
            return self.choice
        return f'{self.choice}. {self.source}: "{excerpt(self.quote)}"'


def excerpt(text: str) -> str:
    """As much of `text` as is worth quoting, on one line."""
    text = printable(text.encode(errors="replace"))
    return text if len(text) <= _MAX_QUOTE else text[:_MAX_QUOTE].rsplit(" ", 1)[0] + "..."


@lru_cache(maxsize=50_000)
def words_of(name: str) -> tuple[str, ...]:
    """`sfpRXPowerdBm` as sfp, rx, power and dbm."""
    name = re.sub(r"(?i:dbm)|(?<=r)[mu]W(?![a-z])|PoE|RealTime|[RT]X(?=p)", _set_apart, name)
    name = re.sub(r"(?<=[A-Z]{2})s(?![a-z])", " ", name)  # the plural in ESs
    parts = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+", name)
    return tuple(word for part in parts for word in _RUN_ON.split(part.lower()) if word)


def _set_apart(word: re.Match[str]) -> str:
    return f" {word[0].lower()} "


def sentences(text: str) -> list[str]:
    return [part for part in re.split(r"(?<!e\.g)(?<!i\.e)[.;](?: +|$|(?=[A-Z]))", text) if part]


def opening(description: str) -> str:
    """Its first sentence, in lower case, which says what a thing is."""
    return "".join(sentences(description)[:1]).lower()


class Words:
    """A set of words. One that ends in `*` stands for all that begin so."""

    def __init__(self, listed: str) -> None:
        either = "|".join(word.replace("*", r"[a-z]{0,30}") for word in listed.split())
        self._pattern = re.compile(rf"(?<![a-z])(?:{either})(?![a-z])")

    def __contains__(self, word: str) -> bool:
        return bool(self._pattern.fullmatch(word))

    def among(self, words: Iterable[str]) -> bool:
        return any(word in self for word in words)

    def occur_in(self, prose: str) -> bool:
        return bool(self._pattern.search(prose.lower()))
