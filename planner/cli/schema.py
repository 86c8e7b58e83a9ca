"""`railspan schema`."""

import click

from planner.cli.output import print_json
from planner.formats.schema import network_schema


@click.command()
def schema() -> None:
    """Print the JSON Schema of the network file, with which an editor completes and checks it."""
    print_json(network_schema())
