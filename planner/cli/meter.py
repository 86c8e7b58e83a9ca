"""`railspan meter`."""

from dataclasses import asdict

import click

from drivers import meters
from planner.cli.options import Quantity, json_option
from planner.cli.output import number, print_json, print_table, say

_NO_VALID_ANSWER = 3


@click.group()
def meter() -> None:
    """List or read optical power meters."""


@meter.command("list")
@json_option
def list_(as_json: bool) -> None:
    """Show this computer's serial ports, and the meter models."""
    ports = meters.serial_ports()
    models = {name: meters.load_meter_model(name) for name in meters.MODELS}
    if as_json:
        print_json(
            {
                "ports": [{"port": port, "description": text} for port, text in ports.items()],
                "models": [
                    {"model": name, "title": m.title, "baud": m.baud, "note": m.note or None}
                    for name, m in models.items()
                ],
            }
        )
        return
    if ports:
        print_table(["Port", "Description"], ports.items())
    else:
        say("No serial ports found. Is the meter plugged in, and its USB driver installed?")
    say()
    print_table(
        ["Model", "Meter", ">Baud", "Note"],
        ([name, m.title, str(m.baud), m.note] for name, m in models.items()),
    )
    say()
    say("No driver has been tried on real hardware. For another meter, --model takes a YAML file.")


@meter.command()
@click.argument("port")
@click.option("--model", required=True, help=f"{', '.join(meters.MODELS)}, or a YAML file.")
@click.option("--wavelength", required=True, type=Quantity("nm"), help="Such as 1310nm.")
@click.option(
    "--samples",
    type=click.IntRange(1, 1000),
    default=meters.DEFAULT_SAMPLES,
    show_default=True,
    help="How many to average, in watts.",
)
@click.option(
    "--timeout",
    type=Quantity("s"),
    default=meters.DEFAULT_TIMEOUT_S,
    show_default=True,
    help="How long to wait for a reply.",
)
@click.option("--baud", type=click.IntRange(50, 10_000_000), help="In place of the model's.")
@click.option("--slot", type=click.IntRange(0, 99), help="A mainframe's sensor slot; 1 by default.")
@json_option
def read(
    port: str,
    model: str,
    wavelength: float,
    samples: int,
    timeout: float,
    baud: int | None,
    slot: int | None,
    as_json: bool,
) -> None:
    """Set and verify the wavelength, then read the power.

    PORT is a device (COM3, /dev/ttyUSB0) or a pyserial URL (socket://HOST:PORT). The exit status
    is 3 whenever there is no power to report.
    """
    with meters.open_meter(port, model, timeout_s=timeout, baud=baud, slot=slot) as instrument:
        reading = instrument.measure(wavelength, samples)
    if as_json:
        print_json(asdict(reading) | {"simulated": instrument.simulated})
    else:
        _print(reading)
        if instrument.simulated:
            say("This meter is simulated.", "yellow")
    if reading.status != "ok":
        click.get_current_context().exit(_NO_VALID_ANSWER)


def _print(reading: meters.MeterReading) -> None:
    result = f"{number(reading.power_dbm)} dBm" if reading.status == "ok" else reading.status
    say(f"{result} at {reading.wavelength_nm:g} nm", style="bold")
    if reading.spread_db is not None:
        say(f"Mean of {len(reading.raw)} samples, spread {number(reading.spread_db)} dB.")
    for note in reading.notes:
        say(note)
