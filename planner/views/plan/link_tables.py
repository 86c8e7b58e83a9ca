"""Tables about links and their budgets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from math import ceil

from planner.inputs.fields import SEVERITY
from planner.inputs.units import hertz
from planner.inputs.wording import listed, plural
from planner.links import copper
from planner.links.check import Check
from planner.links.span import Span, Term
from planner.network.design import Design
from planner.network.links import PlannedLink
from planner.network.model import Settings
from planner.network.plan import Plan
from planner.views.plan import places, sentences
from planner.views.plan.sentences import rounded_down_km
from planner.views.table import Table, Value

NOT_MODELLED = (
    "Not modelled: loading coils, noise from traction current, and induction from power lines or "
    "into a fiber cable's armor."
)
SETTING_LABELS = {
    "model": "Cable model",
    "reserve_db": "Reserve, dB",
    "drum_km": "Drum length, km",
    "splice_loss_db": "Splice loss, dB",
    "connectors": "Connectors",
    "connector_loss_db": "Connector loss, dB",
    "slack_percent": "Cable slack, %",
    "temperature_c": "Temperature, °C",
    "snr_margin_db": "SNR margin, dB",
    "disturbers": "Disturbers",
    "noise_dbm_hz": "Noise, dBm/Hz",
    "cuts_per_1000km_year": "Cuts per 1000 km-year",
    "repair_hours": "Repair time, h",
    "node_availability": "Node availability",
    "splice_limit_db": "Limit for a splice, dB",
    "mean_splice_limit_db": "Limit for a fiber's mean splice, dB",
    "connector_limit_db": "Limit for a connector, dB",
    "reflectance_limit_db": "Limit for a reflectance, dB",
}


def worst_first(plan: Plan) -> list[PlannedLink]:
    """What fails, then what is marginal, then the rest, each in the file's order."""
    return sorted(plan.by_link.values(), key=lambda link: -SEVERITY[link.budget.verdict])


def headline(plan: Plan) -> str:
    """Such as "9 links: 6 fail, 1 marginal, 2 pass. 3 services: 3 pass."."""

    def counted(noun: str, verdicts: Iterable[str]) -> str:
        counts = Counter(verdicts)
        worst = sorted(counts, key=lambda verdict: -SEVERITY[verdict])
        tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in worst)
        return f"{plural(counts.total(), noun)}: {tally}." if counts else ""

    of_links = counted("link", (link.budget.verdict for link in plan.by_link.values()))
    of_links = of_links or f"{plural(len(plan.runs), 'run')}, and no links yet."
    of_runs = counted("exposed run", (voltage.verdict for voltage in plan.run_voltages.values()))
    of_services = counted("service", (routed.verdict for routed in plan.routes.values()))
    return " ".join(filter(None, (of_links, of_runs, of_services)))


def links(planned: Iterable[PlannedLink]) -> Table:
    """One row a link. Under Why stands the check that it misses, or that warns."""

    def why(p: PlannedLink) -> str | None:
        warning = next((check for check in p.budget.every_check if check.warns), None)
        if p.budget.verdict == "pass":
            return f"warning: {sentences.label(warning.name)}" if warning else None
        return sentences.label(p.budget.limited_by)

    def row(p: PlannedLink) -> list[Value]:
        b, (down_kbps, up_kbps) = p.budget, p.budget.rates_kbps
        return [
            *(p.link.id, p.link.a, p.link.b, " + ".join(p.cable_names), equipment(p)),
            *(p.circuit.length_km, b.worst.loss_db, b.worst.margin_db),
            rounded_down_km(b.max_span_km),
            *(None if kbps is None else kbps / 1000 for kbps in (down_kbps, up_kbps)),
            *(b.verdict, why(p)),
        ]

    numbers = ("Length km", 2), ("Loss dB", 2), ("Margin dB", 2), ("Max span km", 2)
    rates = ("Down Mbit/s", 2), ("Up Mbit/s", 2)
    columns = ("Link", "From", "To", "Cable", "System", *numbers, *rates, "Verdict", "Why")
    return Table.of(columns, map(row, planned))


def equipment(planned: PlannedLink) -> str:
    """The system, with its bonding, attenuator, regenerators and isolating transformers."""
    c = planned.circuit
    extras = {
        f"x{c.pairs}": c.pairs > 1,
        f"+{c.attenuator_db:g}dB": c.attenuator_db,
        f"+{len(c.regenerators_km)}R": c.regenerators_km,
        f"+{len(c.trackside.breaks_km)}T": c.trackside.breaks_km,
    }
    systems = "/".join(filter(None, (planned.system_name, planned.system_b_name)))
    return " ".join([systems, *(text for text, shown in extras.items() if shown)])


def remedies(planned: PlannedLink) -> list[str]:
    said = (
        (sentences.remedy_text(r, planned), sentences.remedy_doubt(r)) for r in planned.remedies
    )
    return [f"{text} ({doubt})" if doubt else text for text, doubt in said]


def advice(planned: PlannedLink) -> list[str]:
    """What may help, but cannot be recomputed, as it is no change to the link's own keys."""
    if planned.budget.fails_on_worst_source:
        needed = f"it must tolerate {ceil(planned.budget.deciding.value)} ps/nm"
        return [f"enter the module's datasheet under `systems` ({needed})"]
    if planned.budget.limited_by == "capacity" and planned.budget.verdict == "fail":
        return [f"give {listed(planned.link.run)} more {planned.budget.deciding.unit}"]
    return []


def troubles(planned: Iterable[PlannedLink]) -> Table:
    """The links that do not pass, with their remedies."""
    rows = [
        (
            *(p.link.id, p.budget.verdict, sentences.trouble(p)),
            "; or ".join(remedies(p) + advice(p)) or None,
        )
        for p in planned
        if p.budget.verdict != "pass"
    ]
    return Table.of(("Link", "Verdict", "Why", "Remedies"), rows)


def checks(planned: PlannedLink) -> Table:
    """Each check of a link, whatever it is, where it is worst."""
    return check_table(planned.budget.checks)


def check_table(found: Sequence[Check]) -> Table:
    """One row a check."""

    def row(c: Check) -> tuple[Value, ...]:
        name = sentences.limit_name(c) if c.effect else sentences.label(c.name)
        verdict = "warning" if c.warns else c.verdict
        doubts = listed(c.to_supply, 8), "the limit is unchecked" * c.is_limit_unchecked
        return name, c.value, c.limit, c.unit, verdict, "; ".join(filter(None, doubts)) or None

    digits = 3 if any(0 < check.limit < 1 for check in found) else 2  # 101 m against 100 m
    columns = ("Check", ("Value", digits), ("Limit", digits), "Unit", "Verdict", "Assumed")
    return Table.of(columns, map(row, found))


def terms(planned: PlannedLink) -> Table:
    """The worst span's losses and their sum."""
    span = planned.budget.worst

    def amount(term: Term) -> str:
        if term.kind == "cable":
            return f"{term.quantity:.5g} km x {term.each_db:.4g} dB/km"
        is_counted = term.kind in ("splice", "connector", "patch")
        return f"{term.quantity:g} x {term.each_db:g} dB" if is_counted else ""

    rows: list[tuple[Value, ...]] = [
        (t.name, amount(t), t.loss_db, t.expected_db) for t in span.terms
    ]
    rows.append(("total", "", span.loss_db, span.expected_loss_db))
    return Table.of(("Term", "Amount", ("At most dB", 2), ("Expected dB", 2)), rows)


def balance(planned: PlannedLink) -> list[str]:
    """How the margin follows from the loss, in sentences."""
    span, system, s = planned.budget.worst, planned.circuit.system, planned.settings
    margin = "none" if span.margin_db is None else f"{span.margin_db:z.2f} dB"
    if system.optics:
        a, b = planned.link.a, planned.link.b
        ways = zip((f"{a} to {b}: ", f"{b} to {a}: "), span.directions, strict=False)
        said = [way + " ".join(_optical_balance(one, one.overload_margin_db)) for way, one in ways]
        return said or _optical_balance(span, planned.budget.overload_margin_db)
    if planned.medium == "fiber":
        return []
    at, (down_kbps, up_kbps) = hertz(system.nominal), planned.budget.rates_kbps
    loop = f"Loop resistance of one pair: {copper.loop_ohm(planned.circuit):.1f} ohm."
    if system.modem:
        required = planned.circuit.required_kbps
        return [
            f"Rate with a {s.snr_margin_db:g} dB SNR margin: {down_kbps:.0f} kbit/s down, "
            f"{up_kbps:.0f} kbit/s up. The loss is quoted at {at}.",
            f"Margin beyond that at {f'{required:g} kbit/s' if required else 'the lowest rate'}: "
            f"{margin}. {loop}",
        ]
    if system.allowed_loss_db is None:
        return [f"Only the length is limited. The loss is quoted at {at}. {loop}"]
    return [f"Margin = {system.allowed_loss_db:g} - {span.loss_db:.2f} = {margin}, at {at}. {loop}"]


def _optical_balance(span: Span, overload_margin_db: float | None) -> list[str]:
    optics, reserve_db = span.circuit.system.optics, span.circuit.settings.reserve_db
    assert optics
    limit = optics.dispersion_limit_ps_nm
    return [
        f"Margin = Tx {optics.tx_min_dbm:g} dBm - sensitivity ({optics.sensitivity_dbm:g} dBm)"
        f" - penalty {optics.penalty_db:g} - loss {span.loss_db:.2f}"
        f" - reserve {reserve_db:g} = {span.margin_db:z.2f} dB, at {optics.wavelength_nm:g} nm.",
        f"The strongest signal is {optics.overload_dbm - (overload_margin_db or 0):z.2f} dBm; "
        f"the receiver takes {optics.overload_dbm:g} dBm."
        + (f" The system tolerates {limit:.0f} ps/nm." if limit else ""),
    ]


def limits(planned: PlannedLink) -> Table:
    """How far each effect lets one span run."""
    reaches = [(sentences.limit_name(c), c.reach_km or 0) for c in planned.budget.worst.limits]
    rows = [(n, rounded_down_km(km)) for i, (n, km) in enumerate(reaches) if i == 0 or km < 1e4]
    return Table.of(("Limited by", ("Longest span km", 2)), rows)


def spans(planned: PlannedLink) -> Table:
    """Each span of a regenerated link; no rows for any other."""

    def judged(verdict: str, check: str) -> tuple[str, str | None]:
        return verdict, None if verdict == "pass" else check

    ends = planned.circuit.spans() if planned.circuit.regenerators_km else []
    at = partial(places.on_way, planned.way)
    rows = [
        (
            at(start_km),
            at(end_km),
            round(end_km - start_km, 9),
            span.loss_db,
            span.margin_db,
            *judged(*span.judge()),
        )
        for (start_km, end_km, _), span in zip(ends, planned.budget.spans, strict=False)
    ]
    numbers = ("Route km", 2), ("Loss dB", 2), ("Margin dB", 2)
    return Table.of(("From", "To", *numbers, "Verdict", "Why"), rows)


def setting_keys(planned: PlannedLink) -> tuple[str, ...]:
    """The settings that a link's budget depends on."""
    keys = ("model", "slack_percent", *planned.circuit.system.setting_keys)
    return tuple(key for key in keys if not (planned.link.run and key == "drum_km"))  # its run's


def settings(design: Settings, planned: PlannedLink | None = None) -> Table:
    """The network's settings, or those that a link used, and where each came from."""

    def row(key: str) -> tuple[str, str, str, str]:
        origin = "the network" if key in design.model_fields_set else "default"
        if planned and key in planned.link.model_fields_set:
            origin = "this link"
        value = getattr(planned.settings if planned else design, key)
        return (
            SETTING_LABELS[key],
            key,
            value if isinstance(value, str) else f"{value:.10g}",
            origin,
        )

    keys = setting_keys(planned) if planned else SETTING_LABELS
    return Table.of(("Setting", "Key", "Value", "From"), map(row, keys))


def _by_text(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    ids = defaultdict(list)
    for link, text in pairs:
        ids[text].append(link)
    return [(listed(names, 8), text) for text, names in ids.items()]


def notes(plan: Plan) -> Table:
    """What the budgets assumed or could not check, each said once."""
    pairs = (
        (name, note)
        for name, p in plan.by_link.items()
        for note in sentences.each_once(p.budget.remarks)
    )
    of_runs = (
        (f"the run {name}", note)
        for name, voltage in plan.run_voltages.items()
        for note in sentences.each_once(voltage.remarks)
    )
    return Table.of(("Links", "Note"), _by_text((*pairs, *of_runs)))


def overrides(plan: Plan) -> Table:
    """The settings that links give for themselves."""
    pairs = (
        (name, f"{SETTING_LABELS[key]}: {getattr(p.link, key)}")
        for name, p in plan.by_link.items()
        for key in SETTING_LABELS
        if key in p.link.model_fields_set
    )
    return Table.of(("Links", "Own setting"), _by_text(pairs))


def sources(plan: Plan) -> Table:
    """Where the figures of each cable and system in use come from."""
    entries = {name: entry for p in plan.by_link.values() for name, entry in p.entries.items()}
    entries |= {run.cable_name: run.cable for run in plan.runs.values()}
    rows = [(n, e.reference or "the network file", e.unchecked or None) for n, e in entries.items()]
    return Table.of(("Entry", "Source", "Unchecked or assumed"), rows)


def choices(designed: Design) -> Table:
    """The designer's reasons, the gaps that it could not bridge first."""
    ordered = sorted(designed.choices, key=lambda choice: choice.bridged)
    return Table.of(
        ("Link", "Reason"), ((choice.link, sentences.reason(choice)) for choice in ordered)
    )


def unchecked(planned: PlannedLink) -> list[str]:
    """Which of the figures under a link were not compared with their standard."""
    return [f"unchecked in {n}: {e.unchecked}" for n, e in planned.entries.items() if e.unchecked]
