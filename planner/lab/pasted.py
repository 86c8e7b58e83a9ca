"""Pasted `show interfaces transceiver` or `ethtool -m` output, as readings of links."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import PurePath

from drivers.reading import Reading
from drivers.transceivers import PortLevel
from planner.inputs.errors import InputError, unknown
from planner.inputs.wording import listed
from planner.lab import ports
from planner.lab.names import find_link, spelled, words_of
from planner.lab.table import ReadTable
from planner.network.links import PlannedLink
from planner.network.plan import Plan


def read_pasted(
    plan: Plan,
    levels: Sequence[PortLevel],
    name: str,
    read_at: datetime,
    node: str | None = None,
    link: str | None = None,
) -> ReadTable:
    """The levels of the file `name`. A node is the prompt's host, else `node`, else in that name.

    `link` places the output of a single port.
    """
    known, by_host = ports.ports_of(plan), defaultdict(list)
    for host, reading in levels:
        by_host[host].append(reading)
    found, notes = [], []
    for host, readings in by_host.items():
        at = _node(known, host, name, node, is_alone=len(by_host) == 1)
        bound = list(_bound(plan, known, at, readings, link))
        for reading, planned in bound:
            if planned and (m := ports.measurement(planned, at, reading, read_at)):
                instrument = f"{at}, {reading.port}" if reading.port else at
                found.append(
                    m._replace(source="transceiver", is_dated=False, instrument=instrument)
                )
        taken = {
            f"{r.port or 'its port'} as {planned.link.id}": 0 for r, planned in bound if planned
        }
        notes.append(f"Read at {at}: {listed(list(taken), 8)}.")
        if strays := list({r.port: 0 for r, planned in bound if not planned}):
            notes.append(f"No link has the port {listed(strays, 8)} of {at}.")
        notes += (f"{r.port} of {at}: {r.note}." for r, planned in bound if planned and r.note)
        notes += _unlit(at, [reading for reading, planned in bound if planned])
    return ReadTable(found, list(dict.fromkeys(notes)))


def _unlit(node: str, readings: Sequence[Reading]) -> Iterator[str]:
    """A module that shows its Tx has diagnostics, so an Rx of N/A is likelier dark than unread."""
    sending = {r.port for r in readings if r.quantity == "tx_dbm" and r.value is not None}
    for r in readings:
        if r.quantity == "rx_dbm" and r.status == "absent" and r.port in sending:
            yield (
                f"{r.port or 'The port'} of {node} shows a Tx power and no Rx power, which on "
                "some switches means that no light arrives; check whether its link is up."
            )


def _node(known: ports.Ports, host: str, name: str, given: str | None, is_alone: bool) -> str:
    if (node := spelled(host, known)) in known:
        if given and spelled(given, known) != node and is_alone:
            raise InputError(f"its prompt says that it is of {node}, and --from says {given}")
        return node
    if given and is_alone:
        if (node := spelled(given, known)) not in known:
            raise InputError(unknown("node", given, known))
        return node
    for text in (host, PurePath(name).stem) if is_alone else (host,):
        words = f" {' '.join(words_of(text))} "
        if len(named := [n for n in known if f" {' '.join(words_of(n))} " in words]) == 1:
            return named[0]
    what = f"the network has no node '{host}'" if host else "it does not say which node it is of"
    raise InputError(f"{what}; name the file after the node, or import it alone with --from NODE")


def _bound(
    plan: Plan, known: ports.Ports, node: str, readings: Sequence[Reading], link: str | None
) -> Iterator[tuple[Reading, PlannedLink | None]]:
    shown = list({reading.port: 0 for reading in readings})
    links = {port: ports.link_at(known, node, port) for port in shown}
    fibers = [planned for planned in known[node].values() if planned.medium == "fiber"]
    if link:
        planned = find_link(plan, link)
        if not any(planned is each for each in fibers):
            raise InputError(f"{planned.link.id} is no fiber link that ends at {node}")
        is_one = len(shown) == 1 and not links[shown[0]]
        links = {port: planned if is_one or links[port] is planned else None for port in shown}
    elif len(shown) == len(fibers) == 1 and not (shown[0] and _names_ports(fibers[0], node)):
        links = {shown[0]: fibers[0]}
    if not any(links.values()):
        has = f"the port {listed(shown, 8)}" if any(shown) else "its port"
        raise InputError(f"no link has {has}: {ports.how_to_bind(known, node)}, or give --link")
    return ((reading, links[reading.port]) for reading in readings)


def _names_ports(planned: PlannedLink, node: str) -> bool:
    return bool(planned.link.port_a if node == planned.link.a else planned.link.port_b)
