"""`railspan report`."""

from pathlib import Path

import click

from planner.cli.network import network_argument, planned
from planner.cli.options import encoding_option
from planner.cli.output import say
from planner.cli.plan_output import finish
from planner.files import write_whole
from planner.views import link_tables
from planner.views import report as documents


@click.command()
@network_argument
@click.option("-o", "--output", type=Path, required=True, help="An .html or .xlsx file.")
@encoding_option
def report(source: str, output: Path, encoding: str | None) -> None:
    """Write the hand-in report. The HTML needs no other file, and prints on A4."""
    if output.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise click.BadParameter("it must end in .html or .xlsx", param_hint="-o")
    plan = planned(source, encoding)
    write = documents.workbook if output.suffix.lower() == ".xlsx" else documents.html
    write_whole(output, write(plan), inputs=[source])
    say(f"Wrote {output}. {link_tables.headline(plan)}")
    finish(plan)
