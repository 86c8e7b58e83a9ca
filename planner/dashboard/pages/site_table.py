"""The site table that a line is designed from: uploaded, with its columns picked, or typed in."""

from dataclasses import dataclass, field
from io import BytesIO
from typing import NamedTuple

import pandas as pd
import streamlit as st

from planner import formats
from planner.dashboard import state, widgets
from planner.formats.sheets import write_csv
from planner.formats.stations.survey import MEANINGS, Survey, survey
from planner.formats.table import ColumnChoices
from planner.inputs.errors import InputError
from planner.inputs.wording import listed

_EXAMPLE = "valley-sites"
_USUAL_KEYS = ("station", "km", "line", "kind", "e1", "ethernet_mbps")


class SiteTable(NamedTuple):
    """A file, and how to read it. `lines` are those to take; none for all.

    `scope` differs from table to table, for the keys of fields that hold for one table only.
    """

    name: str
    data: bytes
    encoding: str | None = None
    columns: str = ""  # as `ColumnChoices.as_flags` writes them
    lines: tuple[str, ...] = ()
    scope: str = "typed"


def _example() -> pd.DataFrame:
    return pd.read_csv(BytesIO(formats.example_bytes(_EXAMPLE)), comment="#")


@dataclass
class _Kept:
    """What outlives a reload. `uploads` counts, so that each file gets pickers of its own."""

    file: tuple[str, bytes] | None = None
    uploads: int = 0
    typed: pd.DataFrame = field(default_factory=_example)
    surveyed: tuple[object, Survey] | None = None


def ask() -> SiteTable:
    """The uploaded table, or else the one typed in. It raises until the columns are picked."""
    kept = state.kept("site table", _Kept)
    if not kept.file:
        kinds = [suffix.lstrip(".") for suffix in formats.TABLES]
        label = "Upload a table of sites and km posts, or edit the example below"
        st.file_uploader(label, kinds, key="sites", on_change=_take, args=(kept,))
        return _typed(kept)
    name, data = kept.file
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{widgets.escape(name)}**")
        st.button("Use another table", on_click=setattr, args=(kept, "file", None))
    scope, pickers = f"sites {kept.uploads}", st.container()
    with st.expander("More columns, and the encoding"):
        flags = widgets.columns_field(widgets.remembered(f"{scope} flags", ""))
        more = st.container()
        encoding = widgets.encoding_choice(widgets.remembered(f"{scope} encoding", None))
    if not kept.surveyed or kept.surveyed[0] != (scope, encoding):
        kept.surveyed = (scope, encoding), survey(data, name, encoding)
    found, picks = kept.surveyed[1], {}
    cells = (cell for _ in _USUAL_KEYS[::2] for cell in pickers.columns(2))
    for key, cell in zip(_USUAL_KEYS, cells, strict=True):
        with cell:
            picks[key] = _pick(found, key, scope)
    with more:
        picks |= {key: _pick(found, key, scope) for key in MEANINGS if key not in picks}
    unread = [c.header or c.name for c in found.columns.values() if c.name not in picks.values()]
    if unread:
        pickers.caption(widgets.escape(f"Not read: {listed(unread, 12)}."))
    if not (picks["station"] and (picks["km"] or picks["distance_km"])):
        raise InputError("Pick the columns that hold each site's name and its km post.")
    choices = ColumnChoices.from_flags(f"{found.choices(picks).as_flags()} {flags}")
    with pickers:
        lines = _lines(found, choices, f"{scope} {picks['line']}")
    return SiteTable(name, data, encoding, choices.as_flags(), lines, scope)


def _take(kept: _Kept) -> None:
    if file := st.session_state["sites"]:
        kept.file, kept.uploads = (file.name, file.getvalue()), kept.uploads + 1


def _pick(found: Survey, key: str, scope: str) -> str | None:
    return st.selectbox(
        MEANINGS[key],
        list(found.columns),
        None,
        format_func=lambda name: found.columns[name].label,
        key=widgets.remembered(f"{scope} {key}", found.recognized.get(key)),
        placeholder="none",
    )


def _lines(found: Survey, choices: ColumnChoices, scope: str) -> tuple[str, ...]:
    if len(lines := found.lines(choices)) < 2:
        return ()
    chosen = st.multiselect(
        f"Lines to design, of {len(lines):,}",
        list(lines),
        format_func=lambda line: f"{line} ({lines[line]:,} rows)",
        key=widgets.remembered(f"{scope} lines", []),
        placeholder="all",
    )
    return tuple(chosen)


def _typed(kept: _Kept) -> SiteTable:
    if "site editor" not in st.session_state:  # back on the page: start from what was typed
        st.session_state["site rows"] = kept.typed
    kept.typed = table = st.data_editor(
        st.session_state["site rows"],
        key="site editor",
        num_rows="dynamic",
        hide_index=True,
        height=250,
        placeholder="",
    )
    rows = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return SiteTable("my-line.csv", write_csv([list(table.columns), *rows]))
