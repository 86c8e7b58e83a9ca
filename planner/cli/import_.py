"""`railspan import`."""

from datetime import timedelta
from pathlib import Path

import click

from planner.cli import lab_options
from planner.cli.lab_output import command_line
from planner.cli.network import file_progress, network_argument, planned
from planner.cli.options import Quantity, encoding_option, json_option
from planner.cli.output import print_json, print_view, say
from planner.inputs.wording import listed, plural
from planner.lab.assessment import assess
from planner.lab.bundles import read_paths
from planner.lab.dates import DateOrder
from planner.lab.importing import ImportOptions, is_trace, notes_of, read_files
from planner.lab.quantities import otdr
from planner.lab.selection import stored_traces
from planner.lab.store import default_path
from planner.links.remark import Remark
from planner.views.lab import records, splices
from planner.views.lab import tables as views
from planner.views.lab.sentences import worded

_REEL = Quantity("km", may_be_zero=True)
_ANY_AGE = timedelta(days=100 * 365)  # old traces are listed like new ones
_MOST_TRACES_SHOWN = 4  # event by event


@click.command("import")
@network_argument
@click.argument("paths", metavar="PATH...", type=Path, nargs=-1, required=True)
@click.option("--link", metavar="ID", help="The link or the run that the files are of.")
@click.option(
    "--from",
    "senders",
    metavar="NODE",
    multiple=True,
    help="Where the OTDR stood: once for all traces, once for each, or as NODE=PATTERN.",
)
@click.option("--to", metavar="NODE", help="The far end of the traces, on a run.")
@click.option("--span", type=int, help="Of a regenerated link, counted from its `a` end.")
@click.option("--fiber", type=int, help="Its number, where the traces do not give it.")
@click.option("--launch", "launch_km", type=_REEL, help="The launch reel: 1km, or 0 for none.")
@click.option("--receive", "receive_km", type=_REEL, help="The receive reel: 1km, or 0 for none.")
@lab_options.store_option
@lab_options.date_order_option
@lab_options.timezone_option
@lab_options.negative_losses_option
@encoding_option
@json_option
def import_(
    source: str,
    paths: tuple[Path, ...],
    link: str | None,
    senders: tuple[str, ...],
    to: str | None,
    span: int | None,
    fiber: int | None,
    launch_km: float | None,
    receive_km: float | None,
    store: Path | None,
    date_order: DateOrder | None,
    timezone: str | None,
    negative_losses: bool,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Store tables of readings (CSV, XLSX) and OTDR traces (.sor): all of them, or none.

    A PATH may be a folder or a zip file. Each trace's fiber, end and reels are worked out from
    its header, its name and the other traces; what cannot be told is asked.

    A table has a `link` column and one for each quantity: loss_db, rx_dbm, tx_dbm, attenuation_db,
    snr_margin_db, rate_down_kbps, rate_up_kbps, es, ses, bbe (with duration), delay_ms. It may add
    fiber (or pair), from (or node), time, wavelength_nm, frequency_hz, uncertainty_db,
    reference_jumpers, includes_attenuator and span. `link` may name a run, with from and to.
    What is stored already is not added again, and `railspan readings --withdraw` takes an import
    back.
    """
    plan = planned(source, encoding, more_tables=True)
    table = lab_options.table_options(encoding, date_order, timezone, negative_losses)
    contents = read_paths(paths)
    has_traces = any(is_trace(name) for name, _ in contents)
    stored = stored_traces(plan, store or default_path()) if has_traces else []
    options = ImportOptions(table, link, senders, span, fiber, launch_km, receive_km, stored, to)
    files = read_files(plan, contents, options, file_progress)
    names = listed([path.name for path in paths], 3)
    with lab_options.open_store(store or default_path()) as opened:
        told = len(opened.notes)
        added, batch, repeats = opened.add(plan, names, *(file.measurements for file in files))
    count = sum(len(file.measurements) for file in files)
    notes = [*notes_of(files), *map(worded, opened.notes[told:])]
    notes += (worded(Remark.on("undated_repeat", batch=number)) for number in repeats)
    traces = [file.trace for file in files if file.trace]
    shown = traces if as_json or len(traces) <= _MOST_TRACES_SHOWN else []
    own = (m for trace in shown for m in trace.measurements)
    rows = assess(plan, own, max_age=_ANY_AGE).comparisons
    events = [row for row in rows if row.quantity == otdr.EVENT]
    if as_json:
        report = {"store": str(opened.path), "readings": count, "added": added, "notes": notes}
        taken = {"batch": batch, "traces": [records.trace(trace) for trace in traces]}
        print_json(report | taken | {"events": [records.comparison(row) for row in events]})
        return
    print_view(splices.understood(traces))
    print_view(views.events(events).without("Limit (dB)", "Verdict"), "Events")
    doubts = (
        said for row in events for said in row.remarks if said.topic in otdr.UNCONFIRMED_DIRECTIONS
    )
    notes += dict.fromkeys(
        worded(Remark.on("place_may_be_mirrored", doubt=said)) for said in doubts
    )
    if traces:
        say()
    for note in notes:
        say(note)
    known = f" ({count - added:,} were there already)" if added < count else ""
    simulated = any(m.simulated for file in files for m in file.measurements)
    thing = "new simulated reading" if simulated else "new reading"
    click.echo(f"Stored {plural(added, thing)} in {opened.path}{known}.")
    if batch:
        undo = command_line("readings", source, "--withdraw", batch, store=store)
        click.echo(f"To take them back: {undo}")
    click.echo(f"For the verdicts: {command_line('compare', source, store=store)}")
