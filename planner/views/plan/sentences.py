"""The words for a plan's remarks, checks and remedies."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import floor

from planner.inputs.wording import id_ranges, listed, plural
from planner.links.budget import Budget
from planner.links.check import Check, worst_by_name
from planner.links.feeding import feeding
from planner.links.remark import Remark
from planner.links.remedies import Remedy
from planner.network.design import Choice, Option
from planner.network.links import PlannedLink
from planner.network.runs.course import Way
from planner.views.plan import trackside_sentences
from planner.views.plan.places import has_posts, on_way, post

_LIMIT_NAMES = {
    "chromatic": "chromatic dispersion",
    "pmd": "PMD",
    "modal": "modal bandwidth",
    "length": "the standard's length",
}
_OF_A_NEW_CABLE = ("cable", "system", "regenerators_km", "attenuator_db")
_VALUE_NAMES = {
    "crosstalk": "signal to crosstalk ratio",
    "fault_voltage": "voltage induced in a short circuit",
    "feed_voltage": "voltage at the farthest repeater",
}
_PAIRS = {2: "two", 3: "three", 4: "four"}
# By topic: a template for the remark's figures, or a function of them.
WORDING: dict[str, str | Callable[..., str]] = {
    # What a budget assumed or could not check
    "cable": "{note}",
    "dispersion_not_checked": (
        "dispersion is not checked: the system gives no limit, or no width and rate"
    ),
    "pmd_not_checked": "PMD and modal bandwidth are not checked: the system gives no rate",
    "beyond_rating": "the span is longer than the {rated_km:g} km that its maker rates",
    "splices_given": "the longest span keeps the given splice count",
    "single_mode_on_multimode": (
        "single-mode optics on multimode fiber: the coupling loss is not modelled"
    ),
    "losses_in_every_span": (
        "the named losses are charged to every span, as their place is not given"
    ),
    "overload_rests_on_losses": lambda names, needed_db: (
        f"the overload check rests on {needed_db:.1f} dB from {listed(names)}, and a datasheet "
        "gives only the greatest loss: write each named loss as [least, most] to have it judged"
    ),
    "worst_source_of_code": (
        "dispersion is judged on the worst laser that the code permits, and a real module may "
        "reach farther: enter its datasheet under `systems`, with its max_dispersion_ps_nm, or its "
        "spectral_width_nm and wavelength_range_nm"
    ),
    "wideband_receivers": (
        "the ends send at {out_nm:g} and {back_nm:g} nm: each receiver is assumed to be as "
        "sensitive at the other's wavelength, which its datasheet should confirm"
    ),
    "measured_at_one_wavelength": (
        "the measured loss is taken for both {out_nm:g} and {back_nm:g} nm, so it must be the "
        "greater of the two"
    ),
    "too_many_repeaters": "SHDSL can manage only {most} repeaters on a line",
    "reach_not_measured": "the longest span is computed, not taken from the measured loss",
    "taken_as_stm": (
        "{rate_mbps:g} Mbit/s is taken as STM-{level}; for packets, give `ethernet: true`"
    ),
    **trackside_sentences.WORDING,
    # Why a service does not pass
    "needs_failed_links": lambda links: f"no route: it needs {_commas(links)}, whose budget fails",
    "not_joined": "no route: no links that can carry it join {a} to {b}",
    "full": lambda links, free, need, unit: (
        f"does not fit: {links[0]} is full ({free:g} {unit} free, {need:g} needed)"
        + (f"; also full: {_commas(links[1:])}" if links[1:] else "")
    ),
    "no_second_path": "carried, but not protected: there is no second path",
    "paths_share": lambda elements: (
        f"both paths share {_commas([f'{kind} {name}' for kind, name in elements], 4)}"
    ),
    # Warnings
    "long_sync_chain": lambda node, clocks, most, after: (
        f"the synchronization chain to {node} has {clocks} clocks "
        + (f"after a failure of {after.kind} {after.id}" if after else "with nothing cut")
        + f", over the limit of {most} (unchecked); give another node `clock: true`."
    ),
    "folded_ring": lambda ducts, on_runs: (
        f"one dig cuts {'both ' * (len(ducts[0].links) == 2)}{listed(sorted(ducts[0].links))} "
        f"at {ducts[0].id}"
        + (f" and {len(ducts) - 1} more stretch{'es' * (len(ducts) > 2)}" if ducts[1:] else "")
        + (
            "; to survive it, one path needs a run in a `duct` of its own."
            if on_runs
            else "; if a link is laid apart, give it a `duct` of its own."
        )
    ),
    "unpaid_openings": lambda links, most, passed: (
        f"{most} passes {plural(len(passed), 'site')} where its cable is opened for other links "
        f"({listed([place.site or post(place) for place in passed], 4)}), and pays for no splice "
        "or patch there"
        + (f"; so do {listed([k for k in links if k != most], 4)}" if links[1:] else "")
        + ". Put the links on a `run` to have that counted."
    ),
    "beside_a_run": lambda run, links: (
        f"the bill buys a cable for {listed(links)} beside the run {run}; to use that run's "
        f"fibers, give `run: {run}` in place of `line` and `cable`."
    ),
    "shared_site": lambda site, links, services: (
        f"{site} holds a regenerator of {listed(links)}, so its failure drops {listed(services)} "
        "despite the protection; regenerate at a site that the other path does not need."
    ),
    "shorter_than_posts": (
        "{link} is given {route_km:g} km, but its km posts are {apart_km:g} km apart."
    ),
    "straight_line_length": lambda runs: (
        f"the km posts jump on {listed([f'{r.id} ({r.a} - {r.b})' for r in runs])}, so the length "
        "is only the straight line, and the track is longer, unless a coordinate is wrong; set "
        f"{'each' if runs[1:] else 'the'} run's `length_km`."
    ),
    "odd_hop": (
        "the cable from {a} to {b} is {km:.2f} km long, but they are {crow_km:.2f} km apart in a "
        "straight line; check their km posts and coordinates, and the run's `length_km`."
    ),
    "shorter_than_its_twin": (
        "{run} is {km:g} km long, but {other}, which it was laid to double, is {other_km:g} km; "
        "check its `length_km`."
    ),
    "unlinked_sites": lambda sites: (
        f"no link ends at {listed(sites)}; to take in a new station or mast, design again with the "
        "ring's shape given."
    ),
    "regenerator_beside_site": (
        "a regenerator of {link} stands on open line, less than 1 km from {site}; if it belongs "
        "there, correct `regenerators_km` or design again."
    ),
    "lookalike_nodes": "'{first}' and '{second}' are taken as two stations; are they one?",
    "beyond_limit_if_assumed": lambda links, worst: (
        f"on {listed(links)}, {'at worst ' if links[1:] else ''}{doubt(worst)}."
    ),
    "spare_pair_through": lambda check: (
        f"a spare pair must be cut where the links end or are isolated: on one that is connected "
        f"through, {against_limit(check)}{', by assumed figures' * check.assumed}"
    ),
    "on_links": lambda links, warning: f"on {listed(links)}, {worded(warning)}.",
    # Why `design` chose as it did
    "cheapest": lambda option, kbps, regenerators: (
        f"{_option(option)} is the cheapest choice{f' for {kbps:g} kbit/s' if kbps else ''} that "
        + (f"needs the fewest regenerators ({regenerators})" if regenerators else "")
        + ("" if regenerators else "needs no regenerator")
    ),
    "cheaper_falls_short": lambda option, limit: (
        f"{_option(option)} spans only {limit.reach_km:.1f} km ({limit_name(limit)})"
    ),
    "regenerators": lambda positions_km, stations, way: _regenerate(positions_km, stations, way),
    "attenuator": "a {attenuator_db:g} dB attenuator keeps the receiver from overload",
    "more_to_spare_a_station": lambda option: (
        f"{_option(option)} needs only {option.regenerators}, but more of them at stations that "
        "the other path needs"
    ),
    "regenerators_on_other_path": lambda stations: (
        f"the other path needs {listed(stations)} too, so a failure there takes both"
    ),
    "more_to_be_fed": lambda option: (
        f"{_option(option)} needs only {option.regenerators}, but they cannot be powered"
    ),
    "fed_from_both_ends": "its repeaters are fed from both ends, as one end cannot power them",
    "still_fails": lambda check: f"but {against_limit(check)}",
    "near_miss": lambda option, short_db, saved: (
        f"{_option(option)} is {max(round(short_db, 2), 0.01):g} dB short of saving "
        + ("a regenerator" if saved == 1 else plural(saved, "regenerator"))
    ),
    "kept_as_set": lambda keys: f"your {listed(keys)} {'are' if keys[1:] else 'is'} kept",
    "fails_as_set": "nothing passes with what you set",
    "rate_for_traffic": lambda links, level: (
        f"STM-{level} is the lowest rate that carries the services on {id_ranges(links)}."
    ),
    "other_shape_saves": lambda skip, saved, regenerators: (
        f"A ring {'through alternate stations (--skip)' if skip else 'with a return path (--ring)'}"
        f" would save {saved} of the {plural(regenerators, 'regenerator')}."
    ),
    "clocks": lambda sources: (
        f"The {'clocks are' if sources[1:] else 'clock is'} at {listed(sources, 12)}."
    ),
    "margin": "margin {margin_db:z.1f} dB",
    "needs_too_many_repeaters": "cannot be bridged: it takes more than SHDSL's {most} repeaters",
    "no_common_attenuator": (
        "cannot be bridged as one link: its short spans need an attenuator that its long ones "
        "cannot afford. Split it into two links at a station, and each gets its own"
    ),
    "gaps": lambda gaps, option, reach_km, on_line: (
        "cannot bridge "
        + listed([f"the {km:.1f} km from {a} to {b}" for km, a, b in gaps], len(gaps), " or ")
        + f": the farthest-reaching choice, {_option(option)}, spans {reach_km:.1f} km"
        + (", and no station lies between" if on_line else "")
    ),
}


def _commas(items: Sequence[object], most: int = 6) -> str:
    return listed(items, most, last=", ")


def _option(option: Option) -> str:
    pairs = option.asked.pairs
    return f"{option.name} on {pairs} pairs" if pairs > 1 else option.name


def label(key: str) -> str:
    """A name such as `induced_voltage`, as it is read."""
    return key.replace("_", " ")


def worded(remark: Remark) -> str:
    """Its sentence. A topic that has no wording yet is shown with its bare figures."""
    wording = WORDING.get(remark.topic)
    if wording is None:
        figures = (f"{key} {value}" for key, value in remark.figures.items())
        return ", ".join((label(remark.topic), *figures))
    return (wording.format if isinstance(wording, str) else wording)(**remark.figures)


def each_once(remarks: Iterable[Remark]) -> list[str]:
    return list(dict.fromkeys(map(worded, remarks)))


def reason(choice: Choice) -> str:
    """Why `design` chose as it did."""
    return "; ".join(map(worded, choice.remarks))


def rounded_down_km(length_km: float) -> float:
    """A limit that is shown rounded up would be a length that fails."""
    return floor(length_km * 100 + 1e-6) / 100


def limit_name(check: Check) -> str:
    """What a check is called as the limit of a span."""
    key = check.effect or check.name
    return _LIMIT_NAMES.get(key, label(key))


def against_limit(check: Check) -> str:
    """Such as "the induced voltage is 72 V, against a limit of 60 V"."""
    for digits in range(3, 9):  # three, or as many as it takes to tell the two apart
        value, limit = (_rounded(x, digits) for x in (check.value, check.limit))
        if value != limit:
            break
    unit, name = f" {check.unit}".rstrip(), _VALUE_NAMES.get(check.name, label(check.name))
    a_limit = "an unchecked limit" if check.is_limit_unchecked else "a limit"
    return f"the {name} is {value}{unit}, against {a_limit} of {limit}{unit}"


def _rounded(number: float, digits: int) -> str:
    return f"{number:.0f}" if abs(number) >= 10**digits / 2 else f"{number:z.{digits}g}"


def doubt(check: Check) -> str:
    """Why a check warns, and what would settle it."""
    span = f", which allow {rounded_down_km(check.reach_km):g} km" if check.reach_km else ""
    return (
        f"{against_limit(check)}, by assumed figures{span}; "
        f"give {listed(check.to_supply, 8)} to have it judged"
    )


def cautions(budget: Budget) -> list[str]:
    """Why a link may be worse than its verdict."""
    warning = worst_by_name(check for check in budget.every_check if check.warns)
    return [*map(doubt, warning), *each_once(budget.warnings)]


def trouble(planned: PlannedLink) -> str:
    """Why a link does not pass, in a phrase."""
    budget, check = planned.budget, planned.budget.deciding
    margin_db = budget.worst.margin_db
    match check.name:
        case "overload":
            return f"the receiver is overloaded by {-(budget.overload_margin_db or 0):.2f} dB"
        case "dispersion" | "length" if check.reach_km is not None:
            why = " with the worst laser that the code permits" * budget.fails_on_worst_source
            return f"{limit_name(check)} allows {rounded_down_km(check.reach_km):g} km{why}"
        case "capacity":
            runs = planned.link.run
            return (
                f"it takes {check.value:g} {check.unit}, and {listed(runs)} "
                f"{'have' if runs[1:] else 'has'} {check.limit:g} free all along its way"
            )
        case "rate":
            required = planned.circuit.required_kbps
            asked = f"{required:g} kbit/s" if required else "its lowest rate"
            if margin_db is None:
                return f"{asked} is more than the system can give"
            return f"the SNR margin at {asked} is {-margin_db:.2f} dB short"
        case "loss" if check.verdict == "marginal":
            return (
                f"it uses {-check.margin:.2f} dB of its {planned.settings.reserve_db:g} dB reserve"
            )
        case "loss":
            return f"the loss is {-check.margin:.2f} dB too high"
        case "crosstalk" if check.reach_km:
            return f"{against_limit(check)}, which allows {rounded_down_km(check.reach_km):g} km"
        case "feed_voltage" if not check.value and (found := feeding(planned.circuit)):
            return trackside_sentences.unfed(found)
    return against_limit(check)


def remedy_text(remedy: Remedy, planned: PlannedLink) -> str:
    """Such as "use L-1.2 and add a 5 dB attenuator"."""
    changes = remedy.changes
    words = []
    if "cable" in changes and "system" in changes:  # what the old cable needed goes with it
        changes = {key: changes[key] for key in _OF_A_NEW_CABLE if changes.get(key)}
    elif "length_km" in changes:
        words.append(f"shorten the route to {changes['length_km']:g} km")
        changes = {key: value for key, value in changes.items() if key == "isolators_km" and value}
    for key in sorted(changes, key=lambda key: key == "attenuator_db"):
        value = changes[key]
        match key:
            case "system":
                words.append(f"use {value}")
            case "system_b":
                words[-1] += " at both ends"
            case "through":
                words.append("splice it through")
            case "cable":
                words.append(f"lay {value} cable")
            case "pairs":
                words.append(f"bond {_PAIRS.get(value, value)} pairs")
            case "regenerators_km":
                words.append(_regenerate(value, remedy.stations, planned.way))
            case "attenuator_db":
                words.append(_attenuate(planned.circuit.attenuator_db, value))
            case "required_kbps" if "system" not in changes:
                words.append(f"accept {value} kbit/s")
            case "isolators_km" | "powered_km" | "feed":
                words.append(trackside_sentences.change(key, value, remedy.stations or {}))
            case "required_kbps" | "measured_loss_db":
                pass  # they only follow from the other changes
            case _:
                words.append(f"set {key} to {value}")
    is_long = changes.keys() & {"isolators_km", "powered_km"}  # their own lists have an "and"
    return (", and " if is_long else " and ").join(words)


def remedy_doubt(remedy: Remedy) -> str | None:
    """What it leaves beyond a limit, where that only warns."""
    beyond = " and ".join(map(against_limit, remedy.doubts))
    return f"then {beyond}, by assumed figures" if beyond else None


def _attenuate(old_db: float, new_db: float) -> str:
    if not old_db:
        return f"add {'an' if new_db in (8, 11, 18) else 'a'} {new_db:g} dB attenuator"
    return f"make the attenuator {new_db:g} dB" if new_db else "remove the attenuator"


def _regenerate(
    positions_km: Sequence[float], stations: Mapping[float, str] | None, way: Way
) -> str:
    if not positions_km:
        return "remove the regenerators"
    if has_posts(way):
        return (
            f"regenerate at {_commas([on_way(way, km) for km in positions_km], len(positions_km))}"
        )
    if stations and stations.keys() >= set(positions_km):
        places = [f"{km:g} km ({stations[km]})" for km in positions_km]
        return f"regenerate at {_commas(places, len(places))}"
    if len(positions_km) > 4:
        return f"regenerate {len(positions_km)} times, about every {positions_km[0]:g} km"
    return f"regenerate at {_commas([f'{km:g}' for km in positions_km])} km"
