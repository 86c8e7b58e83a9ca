"""What the pages share. Whatever holds users' text goes through here, so that it stays text."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from drivers.errors import BadInputError, InstrumentError
from planner.dashboard import flags, navigation, state
from planner.dashboard.bounded import bounded
from planner.inputs import notes, units
from planner.inputs.errors import InputError
from planner.views import theme
from planner.views.plan.link_tables import SETTING_LABELS
from planner.views.table import Table

Cell = tuple[int, int]  # its row and its column
SIMULATED = ":violet-badge[SIMULATED] "
ENCODINGS = ("windows-1257", "windows-1251", "windows-1252", "utf-8")
_MAX_PROBLEMS = 30
_ROW_PX = 35
_CHAR_PX, _CELL_PADDING_PX, _WIDEST_PX = 7.2, 22, 420
_VERDICT_HEADERS = ("Verdict", "State", "Planned", "Measured")
_STYLED_UP_TO = 6000  # cells; coloring more is slow
_PLOTLY = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "sendDataToCloud"],
}


def escape(text: str) -> str:
    """`text` for anything that Streamlit reads as Markdown: labels, captions, alerts, headings."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
    # Emoji codes, links and arrows are found after escapes are undone; a word joiner parts them.
    return re.sub(r"(\\[:@](?=\S)|www|\\-(?=\\[>-])|\\[<>](?=\\[-=]))", "\\1\u2060", escaped)


def lines(texts: Iterable[str]) -> str:
    """Markdown with each text on a line, and the fields that stand for the flags among them."""
    said = list(texts)
    return "  \n".join(map(escape, said + flags.legend(said)))


def error(problems: Exception | str) -> None:
    """The same messages as the command line's, one to a line."""
    every = str(problems).splitlines()
    more = [f"and {len(every) - _MAX_PROBLEMS} more"] if every[_MAX_PROBLEMS:] else []
    st.error(lines(every[:_MAX_PROBLEMS] + more))


@contextmanager
def showing_errors() -> Iterator[None]:
    """Show bad input or a silent instrument as a message, and go on after the block.

    Notes on what was not read are shown too, as they are made.
    """
    try:
        with notes.collected(lambda note: show_notes([str(note)])):
            yield
    except (InputError, BadInputError, InstrumentError) as problems:
        error(problems)


@contextmanager
def keeping_errors(key: str) -> Iterator[None]:
    """For callbacks, which run before the page: keep the message for `kept_error(key)`."""
    st.session_state.pop(f"error {key}", None)
    try:
        with bounded(), notes.collected():
            yield
    except InputError as problems:
        st.session_state[f"error {key}"] = str(problems)


def kept_error(key: str, suffix: str = "") -> None:
    if message := st.session_state.get(f"error {key}"):
        error(f"{message}\n{suffix}")


def verdict_banner(verdict: str, text: str) -> None:
    show = {theme.GREEN: st.success, theme.AMBER: st.warning, theme.RED: st.error}
    show.get(theme.color(verdict), st.info)(f"**{theme.marked(verdict)}** &nbsp; {escape(text)}")


def badge(label: str, verdict: str) -> str:
    """Markdown for a verdict within a line."""
    colors = {theme.GREEN: "green", theme.AMBER: "orange", theme.RED: "red"}
    color = colors.get(theme.color(verdict), "gray")
    return f":{color}-badge[**{label}: {theme.marked(verdict)}**]"


def parts(page: str, titles: Mapping[str, str]) -> str:
    """A row of a page's parts to choose from. The choice outlives a reload."""
    key, workbench = f"part of {page}", state.workbench()
    chosen = workbench.choices.get(key)
    st.session_state[key] = chosen if chosen in titles else next(iter(titles))
    st.segmented_control(
        "Part",
        list(titles),
        required=True,
        format_func=titles.__getitem__,
        key=key,
        on_change=lambda: workbench.choose(key, st.session_state[key]),
        label_visibility="collapsed",
    )
    return str(st.session_state[key])


def tabs(shows: Mapping[str, Callable[[], None]], key: str) -> None:
    """A tab for each title. Only the one that is open is worked out."""
    drawn = st.tabs(list(shows), key=key, on_change="rerun")
    for tab, show in zip(drawn, shows.values(), strict=True):
        if tab.open:
            with tab:
                show()


def download(label: str, name: str, make: Callable[[], bytes], **options: Any) -> None:
    """A button for the file `name`, which is made only when it is pressed."""
    st.download_button(label, bounded()(make), name, on_click="ignore", **options)


def remembered(key: str, default: Any) -> str:
    """`key`, for a widget that starts at `default` and keeps its value over a reload."""
    fields = state.kept("fields", dict[str, Any])
    fields[key] = st.session_state.setdefault(key, fields.get(key, default))
    return key


def show_notes(texts: Sequence[str]) -> None:
    if texts:
        st.warning(lines(f"Note: {text}" for text in texts[:_MAX_PROBLEMS]))


def warnings(texts: Sequence[str]) -> None:
    if texts:
        st.warning(lines(f"Warning: {text}" for text in texts[:_MAX_PROBLEMS]))


def table(
    view: Table, title: str | None = None, max_rows: int = 12, key: str | None = None
) -> None:
    """A table under its title; nothing where it has no rows. Verdicts get symbol and color.

    With a `key`, a click on a row opens the link in its column Link.
    """
    if not view.rows:
        return
    if title:
        st.markdown(f"**{title}**")
    if cell := clicked_cell(view, max_rows, key):
        navigation.go_to_link(str(view.rows[cell[0]][view.headers.index("Link")]))


def clicked_cell(
    view: Table, max_rows: int, key: str | None, alarming: Iterable[Cell] = ()
) -> Cell | None:
    """Draw a table, with its `alarming` cells in red. With a `key`, a cell can be chosen."""
    frame = pd.DataFrame(view.rows, columns=view.headers)
    marked = [h for h, digits in view.columns if h in _VERDICT_HEADERS and digits is None]
    colors = pd.DataFrame("", frame.index, frame.columns)
    colors[marked] = frame[marked].map(lambda verdict: f"color: {theme.color(str(verdict))}")
    for row, column in alarming:
        colors.iloc[row, column] = f"color: white; background-color: {theme.RED}"
    frame[marked] = frame[marked].map(lambda verdict: theme.marked(str(verdict)))
    config: dict[str, Any] = {}
    for header, digits in view.columns:
        if digits is not None and pd.api.types.is_numeric_dtype(frame[header]):
            frame[header] = frame[header].round(digits) + 0  # adding 0 turns -0 into 0
            config[header] = st.column_config.NumberColumn(format=f"%.{digits}f")
        elif digits is not None:
            config[header] = st.column_config.Column(alignment="right")
        else:
            config[header] = st.column_config.Column(width=column_width(header, frame[header]))
    styled = marked and frame.size <= _STYLED_UP_TO
    clickable: dict[str, Any] = {}
    if key:
        key = f"table {key} {state.generation()}"
        clickable = {"on_select": "rerun", "selection_mode": "single-cell", "key": key}
    shown: Any = st.dataframe(
        frame.style.apply(lambda _: colors, axis=None) if styled else frame,
        hide_index=True,
        column_config=config,
        placeholder="-",
        height=_ROW_PX * (min(len(frame), max_rows) + 1) + 3,
        **clickable,
    )
    for row, header in shown.selection.cells if key else ():
        if row < len(view.rows) and header in view.headers:  # it may have shrunk since the click
            return row, view.headers.index(header)
    return None


def column_width(header: str, cells: Iterable[object]) -> int:
    """In pixels. A grid measures its text only once, and would cut off the next network's names."""
    longest = max(len(str(cell)) for cell in (header, *cells))
    return min(round(_CHAR_PX * longest) + _CELL_PADDING_PX, _WIDEST_PX)


def prose_table(view: Table, title: str | None = None, max_rows: int = 8) -> None:
    """A table of sentences, which wrap; a long one falls back on `table`."""
    if len(view.rows) > max_rows or not view.rows:
        table(view, title, max_rows)
        return
    if title:
        st.markdown(f"**{title}**")
    rows = [
        [theme.marked(c) if h == "Verdict" else c for h, c in zip(view.headers, row, strict=True)]
        for row in view.text_rows()
    ]
    cells = [[escape(cell) for cell in row] for row in rows]
    st.table(pd.DataFrame(cells, columns=view.headers), hide_index=True, border="horizontal")


def chart(figure: go.Figure, key: str | None = None, opens_links: bool = False) -> None:
    """With `opens_links`, a click on a point opens the link that its `customdata` names."""
    if not opens_links:
        st.plotly_chart(figure, config=_PLOTLY, key=key)
        return
    event = st.plotly_chart(
        figure, config=_PLOTLY, key=key, on_select="rerun", selection_mode="points"
    )
    for point in event["selection"]["points"]:
        navigation.go_to_link(str(point.get("customdata")))


def encoding_choice(key: str, on_change: Callable[[], None] | None = None) -> str | None:
    """The dashboard's `--encoding`."""
    return st.selectbox(
        "Encoding",
        ENCODINGS,
        index=None,
        key=key,
        on_change=on_change,
        placeholder="detect",
        help="Needed only where a file's code page is ambiguous.",
    )


def columns_field(key: str, on_change: Callable[[], None] | None = None) -> str:
    """The dashboard's `--column` and `--ignore`, for `ColumnChoices.from_flags`."""
    hint = "Only for a table that is refused for a column or a row: copy the message's flag."
    example = "--column km=Chainage"
    return st.text_input("Columns", key=key, on_change=on_change, placeholder=example, help=hint)


def setting(name: str, value: Any, **options: Any) -> Any:
    """The input for one `design` setting."""
    label = SETTING_LABELS[name]
    if name == "model":
        models = ["physical", "textbook"]
        return st.selectbox(label, models, models.index(value), **options)
    return number_field(label, value, **options)


def number_field(label: str, value: float | str | None, **options: Any) -> str:
    """Text, for a model to read. A browser's own number field turns 2,5 into 25 without a word."""
    return str(st.text_input(label, typed(value), **options)).strip()


def quantity_field(
    label: str, unit: str, low: float, high: float, value: float | None = None
) -> float | None:
    """The number in a `number_field`; None while it is blank, or wrong, which is then shown."""
    with showing_errors():
        if text := number_field(f"{label} ({unit})", value):
            number = units.quantity(text, unit, decimal="," if "," in text else None)
            if not low <= number <= high:
                raise InputError(f"{label} must be from {low:g} to {high:g} {unit}")
            return number
    return None


def typed(value: float | str | None) -> str:
    """A value as its field first shows it."""
    return f"{value:.10g}" if isinstance(value, int | float) else value or ""
