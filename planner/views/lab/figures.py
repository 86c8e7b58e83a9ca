"""Measured against predicted, drawn: all links now, one link over time, and OTDR traces."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import timedelta
from itertools import cycle
from math import ceil, floor, inf
from typing import NamedTuple

import plotly.graph_objects as go

from planner.lab.assessment import Assessment
from planner.lab.comparison import FAILING, VERDICTS, Comparison
from planner.lab.comparison import worst as worst_of
from planner.lab.history import History
from planner.lab.measurement import Measurement
from planner.lab.quantities import QUANTITIES
from planner.lab.traces.splice_table import SpliceTable
from planner.lab.traces.stretch import Stretch
from planner.links.path import SignalPath
from planner.views import theme
from planner.views.lab.sentences import note, worded, words
from planner.views.lab.tables import label

MAX_LINKS = 60  # more cannot be read; the worst are kept
_MAX_SERIES = 6  # in one history; the worst fibers are kept
_MAX_CURVE_POINTS = 3000
_BAND = "rgba(59, 130, 214, 0.28)"
# How each quantity turns into a signal level: more loss is less signal.
_SIGNS = {"rx_dbm": 1, "tx_dbm": 1, "loss_db": -1, "attenuation_db": -1}
_MARKERS = {"pass": "circle", "conditional_pass": "triangle-up", "stale": "circle-open"}
_WITHOUT_LEVEL = {"fail": ("square-x-open", "no signal"), "pass": ("square-open", "port up")}


class _Point(NamedTuple):
    x: float
    width: float
    row: Comparison

    @property
    def error_db(self) -> float:
        """The reading's own. That of a Tx reading behind it is in the band."""
        return (self.row.reading and self.row.reading.uncertainty) or 0

    def level(self, value: float | None) -> float:
        return _SIGNS[self.row.quantity] * ((value or 0) - (self.row.predicted or 0))


def _way(path: SignalPath) -> str:
    return f"fiber {path.fiber}, from {path.sender}" if path.fiber else f"from {path.sender}"


def hover(row: Comparison) -> str:
    found = note(row) if row.measured is None else f"{row.measured:z.2f}"
    predicted = "" if row.predicted is None else f"<br>predicted {row.predicted:z.2f}"
    start = theme.literal(f"{row.link} {_way(row.path)}")
    what = theme.literal(f"{label(row)}: {found or 'not read'}")
    return f"{start}<br>{what}{predicted}<br>{words(row.verdict)}"


def marked_as_simulated(figure: go.Figure, simulated: bool) -> go.Figure:
    """In the figure itself, so that a copy of it says so too."""
    if simulated:
        place = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "showarrow": False}
        place["yanchor"] = "top"  # the legend is above, and may be as wide as the figure
        figure.add_annotation(text="SIMULATED", font={"color": theme.PURPLE, "size": 11}, **place)
    return figure


def overview(assessment: Assessment, height: int = 340, most_links: int = MAX_LINKS) -> go.Figure:
    """Each link's measured signal less its predicted one, so that every medium shares an axis."""
    verdicts = {name: worst_of(own.values()) for name, own in assessment.fiber_verdicts.items()}
    suspects = {finding.link for finding in assessment.findings}
    worst = sorted(verdicts, key=lambda n: (n not in suspects, -VERDICTS.index(verdicts[n])))
    kept = set(worst[:most_links])
    links = [name for name in verdicts if name in kept]
    by_link = defaultdict(list)
    for row in assessment.comparisons:
        by_link[row.link].append(row)
    points, plain = [], []
    for at, name in enumerate(links):
        levels = [r for r in by_link[name] if r.quantity in _SIGNS and r.low is not None]
        levels = [r for r in levels if r.reading and r.reading.status in ("ok", "dark")] or [
            r for r in levels if verdicts[name] == r.verdict == "no_reading"
        ]
        width = 0.76 / max(len(levels), 1)
        points += [_Point(at - 0.38 + (i + 0.5) * width, width, r) for i, r in enumerate(levels)]
        if not levels:
            plain.append((at, max(by_link[name], key=lambda r: VERDICTS.index(r.verdict))))

    read = [point for point in points if point.row.measured is not None]
    edges = [p.level(edge) for p in points for edge in (p.row.low, p.row.high)]
    edges += [p.level(p.row.measured) + s * p.error_db for p in read for s in (-1, 1)]
    # Live polls get room for a fault from the start, and an axis that moves only in steps.
    is_live = any(p.row.is_polled for p in points)
    step, room = (5, (-12, 7)) if is_live else (1, (-3, 3))
    low, high = step * floor(min(*room, *edges) / step), step * ceil(max(*room, *edges) / step)
    figure = theme.figure("", "Measured − predicted signal (dB)", height)
    figure.add_bar(
        x=[p.x for p in points],
        base=[p.level(p.row.low) for p in points],
        y=[p.level(p.row.high) - p.level(p.row.low) for p in points],
        width=[p.width * 0.94 for p in points],
        marker={"color": _BAND, "line": {"width": 0}},
        name="predicted band",
        hoverinfo="skip",
    )
    size = 9 if len(points) < 40 else 6
    _add_readings(figure, read, size)
    states = [(p.x, p.row) for p in points if p.row.measured is None] + plain
    _add_states(figure, states, low, size)
    names = [theme.literal(name[:14]) for name in links]
    ticks = [
        f"<b><span style='color:{theme.RED}'>{text}</span></b>" if name in suspects else text
        for name, text in zip(links, names, strict=True)
    ]
    title = f"The worst {most_links} of {len(verdicts):,} links" if worst[most_links:] else "Link"
    figure.update_xaxes(tickvals=list(range(len(links))), ticktext=ticks, showgrid=False)
    figure.update_xaxes(range=[-0.6, len(links) - 0.4], title_text=title)
    figure.update_yaxes(range=[low - (high - low) / 25, high])
    return marked_as_simulated(
        figure.update_layout(showlegend=True, legend_font_size=11), assessment.simulated
    )


def _add_readings(figure: go.Figure, points: Sequence[_Point], size: int) -> None:
    for verdict in VERDICTS:
        if own := [p for p in points if p.row.verdict == verdict]:
            color = theme.color(verdict)
            bars = {"array": [p.error_db for p in own], "thickness": 1, "width": 2}
            figure.add_scatter(
                x=[p.x for p in own],
                y=[p.level(p.row.measured) for p in own],
                error_y=bars | {"color": color},
                mode="markers",
                marker={"color": color, "symbol": _MARKERS.get(verdict, "x"), "size": size}
                | ({"size": 12} if verdict in FAILING else {}),
                name=words(verdict),
                hovertext=[hover(p.row) for p in own],
                hoverinfo="text",
            )


def _add_states(
    figure: go.Figure, rows: Sequence[tuple[float, Comparison]], bottom: float, size: int
) -> None:
    """What has no level: a dark fiber at the foot of the axis, and a port's state on the line."""
    groups = defaultdict(list)
    for x, row in rows:
        groups["fail" if row.verdict in FAILING else row.verdict].append((x, row))
    for verdict, own in groups.items():
        symbol, name = _WITHOUT_LEVEL.get(verdict, ("circle-open", words(verdict)))
        figure.add_scatter(
            x=[x for x, _ in own],
            y=[bottom if verdict == "fail" else 0] * len(own),
            mode="markers",
            marker={
                "color": theme.color(verdict),
                "symbol": symbol,
                "size": 12 if verdict == "fail" else size,
            },
            name=name,
            hovertext=[hover(row) for _, row in own],
            hoverinfo="text",
        )


def histories(rows: Iterable[Comparison]) -> dict[str, list[Comparison]]:
    """A link's rows that can be drawn over time, by what they are of; the polled ones first."""
    found = defaultdict(list)
    for row in rows:
        if row.reading and row.quantity in (*_SIGNS, "snr_margin_db"):
            found[label(row)].append(row)
    return dict(sorted(found.items(), key=lambda item: item[1][0].quantity != "rx_dbm"))


def history(
    rows: Sequence[Comparison], measurements: Iterable[Measurement], height: int = 340
) -> go.Figure:
    """One of `histories` over time, in the band that is predicted for it now."""
    link, unit = rows[0].link, QUANTITIES[rows[0].quantity].unit
    past = History(m for m in measurements if m.link == link)
    of_series = {row.reading.key: row for row in rows if row.reading}
    worst = sorted(of_series, key=lambda key: -VERDICTS.index(of_series[key].verdict))
    series = [(of_series[key], past.by_key(key).readings) for key in worst[:_MAX_SERIES]]
    times = [m.time for _, readings in series for m in readings]
    values = [m.value for _, readings in series for m in readings]
    values += [edge for row in rows for edge in (row.low, row.high, row.predicted)]
    known = [value for value in values if value is not None] or [0]
    low, high = 2 * floor(min(known) / 2) - 2, 2 * ceil(max(known) / 2) + 2
    is_polled = any(row.is_polled for row in rows)
    start = min(*times, max(times) - timedelta(seconds=20 if is_polled else 3 * 86_400))
    figure = theme.figure("Time (UTC)", theme.literal(f"{link}: {label(rows[0])}"), height)
    for (row, readings), color in zip(series, cycle(theme.SERIES), strict=False):
        if row.low is not None:
            band = {"fillcolor": _BAND, "opacity": 0.6, "line_width": 0, "layer": "below"}
            figure.add_shape(type="rect", xref="paper", x0=0, x1=1, y0=row.low, y1=row.high, **band)
        figure.add_scatter(
            x=[m.time.replace(tzinfo=None) for m in readings],
            y=[m.value for m in readings],
            mode="lines+markers",
            line={"color": color, "width": 1.5},
            marker={"size": 4 if len(readings) > 5 else 8},
            name=theme.literal(_way(row.path)),
            hovertemplate=f"%{{y:.2f}} {unit}",
        )
        if dark := [m.time.replace(tzinfo=None) for m in readings if m.status == "dark"]:
            edge = low + 0.6 if _SIGNS.get(row.quantity, 1) > 0 else high - 0.6
            marker = {"color": theme.RED, "symbol": "x", "size": 7}
            figure.add_scatter(
                x=dark, y=[edge] * len(dark), mode="markers", marker=marker, name="no signal"
            )
            is_first = sum(trace.name == "no signal" for trace in figure.data) == 1
            figure.data[-1].update(hoverinfo="name", showlegend=is_first)
    margin = (max(times) - start) / 30
    ends = [time.replace(tzinfo=None) for time in (start - margin, max(times) + margin)]
    figure.update_xaxes(range=ends, nticks=4, type="date").update_yaxes(range=[low, high])
    simulated = any(row.reading and row.reading.simulated for row in rows)
    return marked_as_simulated(
        figure.update_layout(showlegend=True, legend_font_size=11), simulated
    )


def along_the_route(stretch: Stretch) -> tuple[str, Callable[[float], float]]:
    """An axis's title, and where on it so many km of cable lie."""
    planned = stretch.planned
    if planned.posts_km:
        return f"Km post on {planned.way.line}", lambda km: stretch.place(km).km_post or 0
    return f"Route from {planned.origin.site} (km)", lambda km: stretch.place(km).distance_km


def traces(table: SpliceTable, fiber: int | None, height: int = 440) -> go.Figure:
    """One fiber's OTDR events and curves, over the planned splices."""
    stretch = table.stretch
    x_title, along = along_the_route(stretch)
    figure = theme.figure(theme.literal(x_title), "Event loss (dB)", height)
    lines = [line for line in table.lines if line.fiber == fiber]
    shots = [pair for line in lines for pair in line.reaches.items()]
    for (shot, reach), color in zip(shots, cycle(theme.SERIES), strict=False):
        if shot.length.curve is None:
            continue
        curve = shot.length.curve.columns()
        kept = (curve["distance_km"] >= 0) & (curve["distance_km"] < (shot.fiber_km or inf))
        step = max(int(kept.sum()) // _MAX_CURVE_POINTS, 1)
        zero, one = (along(reach.scale.cable_km(km)) for km in (0, 1))
        figure.add_scatter(
            x=zero + (one - zero) * curve["distance_km"][kept][::step],
            y=curve["level_db"][kept][::step],
            yaxis="y2",
            line={"color": color, "width": 1.2},
            name=theme.literal(f"from {shot.sender}, {shot.wavelength_nm:g} nm"),
        )
    for name, places, symbol in (
        ("planned splice", [*map(along, stretch.joints_km)], "triangle-up"),
        ("planned end", [along(0), along(stretch.cable_km)], "square"),
    ):
        marker = {"color": theme.GRAY, "symbol": symbol, "size": 10}
        figure.add_scatter(x=places, y=[0] * len(places), mode="markers", marker=marker, name=name)
    events = [cell.loss for line in lines for cell in line.cells.values()]
    figure.add_scatter(
        x=[row.distance_km if row.km_post is None else row.km_post for row in events],
        y=[row.measured for row in events],
        error_y={"array": [row.uncertainty for row in events], "thickness": 1, "color": theme.GRAY},
        mode="markers",
        marker={
            "color": [theme.color(row.verdict) for row in events],
            "symbol": [_MARKERS.get(row.verdict, "x") for row in events],
            "size": 10,
        },
        name="event",
        hovertext=[f"{theme.literal(worded(r.event))}<br>{hover(r)}" for r in events if r.event],
        hoverinfo="text",
    )
    if any(trace.yaxis == "y2" for trace in figure.data):  # the curves stand above the events
        above = {"domain": [0.48, 1], "anchor": "x", "automargin": True, "zeroline": False}
        figure.update_layout(
            yaxis_domain=[0, 0.42], yaxis2=above | {"title": {"text": "Trace (dB)"}}
        )
    return marked_as_simulated(figure, any(shot.length.simulated for shot, _ in shots))
