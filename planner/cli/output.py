"""Printing. Users' text is never read as markup."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from planner.views.table import Table as View

WIDTH = 100
_COLORS = {
    **dict.fromkeys(("pass", "ok", "up"), "green"),
    **dict.fromkeys(("marginal", "conditional_pass", "switched", "stale"), "yellow"),
    **dict.fromkeys(("fail", "conditional_fail", "invalid", "down"), "bold red"),
}


def _console() -> Console:
    return Console(width=None if sys.stdout.isatty() else WIDTH, markup=False, highlight=False)


def print_json(report: Mapping[str, object]) -> None:
    """One object, in ASCII, so that it survives any console."""
    click.echo(json.dumps(report, indent=2, allow_nan=False))


def say(text: str = "", style: str | None = None) -> None:
    """A paragraph, wrapped to the console."""
    _console().print(text, style=style, emoji=False)


def number(value: float | None, digits: int = 2) -> str:
    """`value` to `digits` decimals, or a dash for what does not apply."""
    return "-" if value is None else f"{value:z.{digits}f}"


def print_view(table: View, title: str | None = None) -> None:
    """A table of the views under its title; nothing where it has no rows."""
    if not table.rows:
        return
    if title:
        say(f"\n{title}", "bold")
    headers = [("" if c.digits is None else ">") + c.header for c in table.columns]
    print_table(headers, table.text_rows())


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A table whose verdicts are colored. A header that starts with `>` is aligned right."""
    rows, console = list(rows), _console()
    columns = zip([header.lstrip(">") for header in headers], *rows, strict=True)
    widths = [max(map(len, "\n".join(column).split("\n"))) for column in columns]
    # Two spaces between columns, unless one space saves names from being folded.
    tight = sum(widths) + 2 * len(widths) - 2 > console.width and max(widths) < 30
    table = Table(
        box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0 if tight else 1, 0, 0)
    )
    for header in headers:
        justify = header.startswith(">")
        table.add_column(
            header.lstrip(">"), justify="right" if justify else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text(cell, style=_COLORS.get(cell, "")) for cell in row))
    console.print(table)
