"""The container of a .sor file: a map, then named blocks of little-endian fields."""

import struct
from typing import Any

from drivers.errors import BadInputError
from drivers.raw import printable

_MAP = b"Map\0"
_MAX_TEXT_BYTES = 1000
_READ = ("GenParams", "SupParams", "FxdParams", "KeyEvents", "DataPts")


class Block:
    """A cursor over one block, which cannot read into the next."""

    def __init__(self, name: str, content: bytes, *, version_2: bool) -> None:
        self.name = name
        self.version_2 = version_2
        self._content = content
        self._position = 0

    @property
    def remaining(self) -> int:
        return len(self._content) - self._position

    def damaged(self, cause: str) -> BadInputError:
        return BadInputError(f"is damaged: its {self.name} block {cause}")

    def take(self, size: int) -> bytes:
        if size > self.remaining:
            raise self.damaged("ends too soon")
        self._position += size
        return self._content[self._position - size : self._position]

    def fields(self, layout: str) -> tuple[Any, ...]:
        """The next fields, given in the notation of `struct`."""
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def skip_in_version_2(self, size: int) -> None:
        """Pass over a field that version 1 does not have."""
        self.take(size if self.version_2 else 0)

    def text(self) -> str:
        """The next zero-terminated string, as one printable line."""
        end = self._content.find(0, self._position)
        if end < 0:
            raise self.damaged("ends too soon")
        return printable(self.take(end + 1 - self._position)[:_MAX_TEXT_BYTES])


def split_blocks(data: bytes) -> tuple[str, dict[str, Block]]:
    """The format's version, such as "2.00", and the blocks by name."""
    # Version 2 begins each block, the map too, with its name. Version 1 has no signature at all.
    version_2 = data.startswith(_MAP)
    index = Block("Map", data.removeprefix(_MAP), version_2=version_2)
    version, start, count = index.fields("HIH") if index.remaining >= 8 else (0, 0, 0)
    if not (100 <= version < 300 and 2 <= count < start < 2**16):
        raise BadInputError(
            "is not an OTDR trace in the .sor format, version 1 or 2; "
            "save it as .sor (Bellcore or Telcordia) in the OTDR's own software"
        )
    blocks: dict[str, Block] = {}
    for _ in range(count - 1):  # the map counts itself
        name = index.text()
        _, size = index.fields("HI")
        content = data[start : start + size]
        # Makers disagree on how to compute the checksum, so it is never looked at.
        if len(content) < size and name != "Cksum":
            raise BadInputError(f"is cut short, in its {name[:40]} block; copy the file again")
        start += size
        if version_2:
            heading = name.encode() + b"\0"
            if name in _READ and content and not content.startswith(heading):
                raise BadInputError(f"is damaged: its {name} block is not where its map says")
            content = content.removeprefix(heading)
        if content:
            blocks.setdefault(name, Block(name, content, version_2=version_2))
    return f"{version / 100:.2f}", blocks
