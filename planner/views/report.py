"""The hand-in report, as one HTML file or as a workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version

import plotly.graph_objects as go
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from planner.formats.sheets import write_xlsx
from planner.links.rules.induced_voltage import inductions
from planner.network.links import PlannedLink
from planner.views import theme
from planner.views.html import render
from planner.views.plan import (
    bill_tables,
    drawing,
    line_diagram,
    link_figures,
    link_tables,
    run_tables,
    run_voltage,
    service_tables,
    trackside,
)
from planner.views.plan.sentences import cautions
from planner.views.plan.worded import WordedPlan
from planner.views.table import Table

_WIDTH_PX = 680  # the text width of A4
MAX_FIGURES = 60  # level diagrams; the links beyond them get their tables only


@dataclass(frozen=True)
class Acceptance:
    """What was measured: sentences, figures, and tables by title, for a workbook and for print."""

    summary: Sequence[str]
    figures: Sequence[go.Figure]
    tables: Mapping[str, Table]
    printed: Mapping[str, Table]
    legend: str = ""  # of the printed tables


def _embedded(figure: go.Figure, small: bool = False) -> Markup:
    grid = {"gridcolor": "#e3e7ec"}
    figure = go.Figure(figure).update_xaxes(grid).update_yaxes(grid)
    font = {"family": "Segoe UI, system-ui, sans-serif", "size": 10, "color": "#1c2430"}
    figure.update_layout(width=_WIDTH_PX, font=font)
    if small:
        figure.update_layout(width=355, height=135, showlegend=False, margin={"t": 5})
        figure.update_xaxes(title_standoff=4)
    options = {"full_html": False, "include_plotlyjs": False, "config": {"staticPlot": True}}
    return Markup(figure.to_html(**options))


def html(plan: WordedPlan, acceptance: Acceptance | None = None) -> str:
    """Drawing, assumptions, budgets, materials and acceptance. It loads nothing from elsewhere."""
    return render(
        "report.html",
        title=plan.network.name,
        plan=plan,
        links=link_tables.worst_first(plan),
        acceptance=acceptance,
        drawing=drawing.network(plan, size=(_WIDTH_PX, 380)),
        diagrams=list(line_diagram.line_diagrams(plan)),
        legend=line_diagram.legend(),
        max_figures=MAX_FIGURES,
        made=f"{date.today().isoformat()}, Railspan {version('railspan')}",
        plotly_js=Markup(get_plotlyjs()),
        embedded=_embedded,
        levels=link_figures.levels,
        inductions=inductions,
        of_run_voltage=run_voltage,
        of_trackside=trackside,
        cautions=cautions,
        of_links=link_tables,
        of_runs=run_tables,
        of_bill=bill_tables,
        of_services=service_tables,
        theme=theme,
    )


def workbook(plan: WordedPlan, acceptance: Acceptance | None = None) -> bytes:
    """The same results, a table to a sheet, with numbers as numbers."""
    links = link_tables.worst_first(plan)

    def of_each_link(table: Callable[[PlannedLink], Table]) -> Table:
        rows = [(p.link.id, *row) for p in links for row in table(p).rows]
        return Table.of(["Link", *(table(links[0]).headers if links else ())], rows)

    summary = [f"{plan.network.name}: {plan.verdict}", plan.network.description]
    summary += [link_tables.headline(plan), *plan.warnings, link_tables.NOT_MODELLED]
    summary += acceptance.summary if acceptance else []
    tables = {
        "Summary": Table.of(["Summary"], ([line] for line in summary if line)),
        "Budgets": link_tables.links(links),
        "Remedies": link_tables.troubles(links),
        "Run remedies": run_voltage.troubles(plan.run_voltages.values()),
        "Loss terms": of_each_link(link_tables.terms),
        "Checks": of_each_link(link_tables.checks),
        "Rates": of_each_link(lambda p: trackside.rates(p.budget)),
        "Induction": of_each_link(lambda p: trackside.factors(inductions(p.circuit))),
        "Induced voltage": of_each_link(lambda p: trackside.voltages(inductions(p.circuit))),
        "Induced voltage in runs": run_voltage.sections(plan.run_voltages.values()),
        "Feeding": of_each_link(lambda p: trackside.supplies(p.circuit)),
        "Services": service_tables.services(plan),
        "Service faults": service_tables.troubles(plan),
        "Routes": service_tables.routes(plan),
        "Error objectives": service_tables.objectives(plan),
        "Cross-connects": service_tables.cross_connects(plan),
        "Single points of failure": service_tables.single_points(plan),
        "Runs": run_tables.runs(plan),
        **run_tables.fiber_plan(plan),
        "Regenerators": run_tables.regenerators(plan),
        "Bill of materials": bill_tables.totals(plan),
        "Bill by site": bill_tables.by_site(plan),
        "Cutting list": bill_tables.drums(plan),
        "Assumptions": link_tables.settings(plan.network.design),
        "Own settings": link_tables.overrides(plan),
        "Notes": link_tables.notes(plan),
        "Sources": link_tables.sources(plan),
        **(acceptance.tables if acceptance else {}),
    }

    def cells(table: Table) -> list[Sequence[object]]:
        rounded = ([round(v, 6) if isinstance(v, float) else v for v in row] for row in table.rows)
        return [table.headers, *rounded]

    return write_xlsx({title: cells(table) for title, table in tables.items() if table.rows})
