"""A table as users see it, for the console, the dashboard and the reports alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Value = str | float | None


class Column(NamedTuple):
    """A header with its unit. Numbers are shown to `digits` decimals; text has None."""

    header: str
    digits: int | None = None

    def text(self, value: Value) -> str:
        if value is None:
            return "-"
        return value if isinstance(value, str) else f"{value:z.{self.digits or 0}f}"


@dataclass(frozen=True)
class Table:
    """Rows hold unrounded values, so that a spreadsheet gets the numbers themselves."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]

    @classmethod
    def of(
        cls, columns: Iterable[str | tuple[str, int]], rows: Iterable[Sequence[Value]]
    ) -> "Table":
        """From columns written as a header, or as (header, digits)."""
        return cls([Column(c) if isinstance(c, str) else Column(*c) for c in columns], list(rows))

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    def text_rows(self) -> list[list[str]]:
        return [[c.text(v) for c, v in zip(self.columns, row, strict=True)] for row in self.rows]

    def without_empty(self) -> "Table":
        """The same, less the columns that have nothing in any row."""
        filled = {i for row in self.rows for i, value in enumerate(row) if value is not None}
        return self.without(*(name for i, name in enumerate(self.headers) if i not in filled))

    def without(self, *headers: str) -> "Table":
        """The same, less some columns."""
        kept = [i for i, header in enumerate(self.headers) if header not in headers]
        return Table([self.columns[i] for i in kept], [[r[i] for i in kept] for r in self.rows])
