"""A message that names a flag tells a dashboard's user which field that is."""

from pathlib import Path

import pytest

from planner.dashboard import flags

PAGES = "".join(
    path.read_text(encoding="utf-8")
    for path in Path(flags.__file__).parent.rglob("*.py")
    if path.name != "flags.py"
)


@pytest.mark.parametrize("field", sorted(set(flags.FIELDS.values())))
def test_each_field_is_on_a_page(field):
    assert f'"{field}' in PAGES


def test_each_flag_is_explained_once():
    said = ["say where it was made: --from A or --from B", "import again with --launch 0"]
    assert flags.legend(said) == [
        'In the dashboard, use "Measured from" for --from, and "Launch reel" for --launch.'
        ' Choose "Link or run" first.'
    ]


@pytest.mark.parametrize("text", ["no flag", "Riga--to--Ogre", "--fibers", "--unknown"])
def test_other_dashes_are_left_alone(text):
    assert flags.legend([text]) == []
