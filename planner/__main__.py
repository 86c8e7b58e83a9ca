"""`python -m planner` is the `railspan` command."""

from planner.cli.main import main

main()
