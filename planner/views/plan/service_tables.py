"""Tables about services, slots and failures."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from planner.inputs.fields import SEVERITY
from planner.inputs.wording import id_ranges, listed
from planner.network import records
from planner.network.model import Service
from planner.network.voice import codecs
from planner.views.plan.worded import WordedPlan
from planner.views.table import Table


def signal(service: Service) -> str:
    """Such as "4 x E1" or "Ethernet 10 Mbit/s"."""
    one = {
        "e1": "E1",
        "ethernet": f"Ethernet {service.rate_mbps or 0:g} Mbit/s",
        "voip": f"{service.calls} calls {service.codec}",
    }[service.type]
    return f"{service.count} x {one}" if service.count > 1 else one


def _worst_first(plan: WordedPlan) -> list[dict[str, Any]]:
    return sorted(plan.service_records, key=lambda record: -SEVERITY[record["verdict"]])


def services(plan: WordedPlan) -> Table:
    """One row a service, the worst first."""
    rows = [
        (
            *(r["id"], r["a"], r["b"], signal(plan.routes[r["id"]].service), r["vc12"]),
            *(r["delay_ms"], r["protection_delay_ms"]),
            *(r["availability"] and 100 * r["availability"], r["minutes_down_year"], r["verdict"]),
        )
        for r in _worst_first(plan)
    ]
    delays = ("Delay ms", 2), ("Protection ms", 2)
    uptime = ("Availability %", 4), ("Down min/year", 1)
    return Table.of(
        ("Service", "From", "To", "Signal", ("VC-12", 0), *delays, *uptime, "Verdict"), rows
    )


def troubles(plan: WordedPlan) -> Table:
    """The services that do not pass."""
    rows = [
        (r["id"], r["verdict"], r["reason"]) for r in _worst_first(plan) if r["verdict"] != "pass"
    ]
    return Table.of(("Service", "Verdict", "Why"), rows)


def routes(plan: WordedPlan) -> Table:
    """Each service's links and its slots on the first SDH link."""
    rows = [
        (
            r["id"],
            id_ranges(r["working"]) or None,
            id_ranges(r["protection"]) or None,
            _slot_summary(r["slots"]),
        )
        for r in plan.service_records
    ]
    return Table.of(("Service", "Working", "Protection", "Slots K.L.M"), rows)


def _slot_summary(slots: Mapping[str, list[str]]) -> str | None:
    if not slots:
        return None
    link, first = next(iter(slots.items()))
    same = all(names == first for names in slots.values())
    return listed(first, 5) + ("" if same else f" on {link}; see the workbook's cross-connects")


def single_points(plan: WordedPlan) -> Table:
    """Each failure that alone drops services, those that drop protected ones first."""
    rows = [
        (
            *point.element,
            listed(point.protected) or None,
            listed([name for name in point.services if name not in point.protected]) or None,
        )
        for point in plan.single_points
    ]
    table = Table.of(("Kind", "Element", "Drops protected", "Drops unprotected"), rows)
    return table if plan.routes else table.without("Drops protected", "Drops unprotected")


def link_use(plan: WordedPlan) -> Table:
    """How full each SDH link is."""
    rows = [
        (r["id"], r["a"], r["b"], r["vc12_used"], r["vc12_capacity"] - r["vc12_used"])
        for r in plan.link_records
        if r["vc12_capacity"]
    ]
    return Table.of(("Link", "From", "To", ("VC-12 used", 0), ("VC-12 free", 0)), rows)


def cross_connects(plan: WordedPlan, node: str | None = None) -> Table:
    """The VC-12 connections of every node, or of one."""
    found = records.cross_connects(plan.topology, plan.routes.values())
    rows = [tuple(record.values()) for record in found if node in (None, record["node"])]
    return Table.of(("Node", "Service", "Path", "From", "To"), rows)


def states(plan: WordedPlan, after: Mapping[str, str]) -> Table:
    """What a cut did to each service, the worst first."""
    order = ("down", "switched", "up")
    rows = []
    for name, state in sorted(after.items(), key=lambda item: order.index(item[1])):
        service, was_up = plan.routes[name].service, plan.routes[name].working.links
        rows.append(
            (name, service.a, service.b, signal(service), state if was_up else "not routed")
        )
    return Table.of(("Service", "From", "To", "Signal", "State"), rows)


def objectives(plan: WordedPlan) -> Table:
    """Each routed service's share of the G.826 objectives (unchecked)."""
    rows = [
        (r["id"], *(f"{ratio:.3g}" for ratio in r["error_objectives"].values()))
        for r in plan.service_records
        if r["error_objectives"]
    ]
    return Table.of(("Service", "ESR", "SESR", "BBER"), rows)


def objectives_in_short(plan: WordedPlan) -> Table:
    """The same, with one row for all the services that have the same objectives."""
    alike, table = defaultdict(list), objectives(plan)
    for name, *ratios in table.rows:
        alike[tuple(ratios)].append(str(name))
    names = {ratios: listed(each, len(each)) for ratios, each in alike.items()}
    is_one = len(alike) == 1 and len(table.rows) > 1
    return Table(table.columns, [("All" if is_one else names[k], *k) for k in alike])


def voice(record: Mapping[str, Any]) -> Table:
    """A VoIP trunk with each codec; no rows for any other service."""
    rows = [
        (
            codecs()[v["codec"]].description + (" (chosen)" if v["chosen"] else ""),
            *(v["bandwidth_kbps"], v["delay_ms"], v["mos"]),
            codecs()[v["codec"]].unchecked or None,
        )
        for v in record["voice"] or ()
    ]
    numbers = ("Bandwidth kbit/s", 0), ("Mouth to ear ms", 1), ("MOS", 2)
    return Table.of(("Codec", *numbers, "Unchecked"), rows)


def story(plan: WordedPlan, record: Mapping[str, Any]) -> list[str]:
    """One service in sentences."""
    routed, lines = plan.routes[record["id"]], []
    for role, path, key in (
        ("Working", routed.working, "delay_ms"),
        ("Protection", routed.protection, "protection_delay_ms"),
    ):
        if path.links:
            lines.append(f"{role}: {' - '.join(path.nodes)} ({record[key]:.2f} ms).")
    if record["multiplexing"]:
        lines.append(f"Multiplexing: {' > '.join(record['multiplexing'])}.")
    if limits := record["error_objectives"]:
        lines += [
            f"Availability {100 * record['availability']:.4f} %, "
            f"{record['minutes_down_year']:.1f} minutes down a year.",
            "Error objectives (G.826, unchecked): "
            + ", ".join(f"{name.upper()} {ratio:.3g}" for name, ratio in limits.items())
            + ".",
        ]
    return lines + ([f"Note: {record['reason']}."] if record["reason"] else [])
