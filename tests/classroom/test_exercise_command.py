"""`railspan exercise`, as a lecturer uses it."""

import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from planner.classroom.kinds import KINDS

# Made by release 1.0. Never make it again: it shows that a set on a lecturer's disk still grades.
FROZEN = Path(__file__).parent / "frozen_set"


def rows_of(path, sheet=0):
    return [list(row) for row in openpyxl.load_workbook(path).worksheets[sheet].values]


def write_csv(path, rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    path.write_bytes(out.getvalue().encode())
    return path


def scores(result):
    return {student["id"]: student["score"] for student in result.json["students"]}


@pytest.fixture
def made(railspan, tmp_path):
    result = railspan(
        "exercise", "new", "pair", "--students", 3, "--seed", 1, "-o", tmp_path / "set"
    )
    assert result.exit_code == 0
    return tmp_path / "set"


@pytest.fixture
def grade(railspan, made):
    return lambda *answers: railspan("exercise", "grade", made, *answers, "--json")


@pytest.mark.parametrize("kind", KINDS)
def test_students_get_no_key_and_need_no_internet(railspan, tmp_path, kind):
    seed = railspan("exercise", "new", kind, "--students", 2, "-o", tmp_path, "--json").json["seed"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["lecturer", "students"]
    handed_out = {
        p.relative_to(tmp_path / "students").as_posix() for p in tmp_path.glob("students/**/*.*")
    }
    assert handed_out == {
        "handouts.html",
        "handouts/01.html",
        "handouts/02.html",
        "answer-sheet.xlsx",
    }
    blank = rows_of(tmp_path / "students/answer-sheet.xlsx")
    assert [[cell for cell in row if cell] for row in blank[1:]] == [["S01"], ["S02"]]
    handouts = (tmp_path / "students/handouts.html").read_text("utf-8")
    solutions = (tmp_path / "lecturer/solutions.html").read_text("utf-8")
    assert str(seed) not in handouts + solutions
    assert 'class="result"' in solutions and 'class="result"' not in handouts
    assert not re.search(r"<script|<link|src=|href=|[$\\]", handouts + solutions)
    for formula in re.findall("<math.*?</math>", handouts + solutions):
        ElementTree.fromstring(formula)
    graded = railspan("exercise", "grade", tmp_path, tmp_path / "lecturer/key.xlsx", "--json")
    assert [s["score"] / s["max_score"] for s in graded.json["students"]] == [1, 1]


def test_a_set_is_never_overwritten(railspan, made):
    before = (made / "lecturer/set.json").read_bytes()
    result = railspan("exercise", "new", "coax", "--students", 3, "-o", made)
    assert (result.exit_code, "already holds a set" in result.stderr) == (2, True)
    assert (made / "lecturer/set.json").read_bytes() == before


@pytest.mark.parametrize("options", [(), ("--students", 0), ("--students", 2, "--roster", "x.csv")])
def test_the_class_must_be_given_once(railspan, tmp_path, options):
    assert railspan("exercise", "new", "pair", *options, "-o", tmp_path / "set").exit_code == 2
    assert not (tmp_path / "set").exists()


def test_a_set_of_format_1_grades_as_it_always_did(railspan, tmp_path):
    result = railspan("exercise", "grade", FROZEN, FROZEN / "answers.csv", "-o", tmp_path, "--json")
    assert scores(result) == {"S01": 11, "S02": 5}
    remarks = [answer["remark"] or "" for answer in result.json["students"][1]["answers"]]
    for number, words in {1: "one conductor", 3: "1,000", 7: "nepers", 9: "not a number"}.items():
        assert words in remarks[number - 1]
    assert [row[:5] for row in rows_of(tmp_path / "gradebook.xlsx")[1:]] == [
        ["S01", None, 11, 11, 100],
        ["S02", None, 5, 11, 45],
    ]
    assert "nepers" in (tmp_path / "feedback/02.html").read_text("utf-8")
    assert "S01" not in (tmp_path / "feedback/02.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda stored: json.dumps(stored | {"format": 2}), "newer Railspan"),
        (lambda stored: json.dumps({"format": 2}), "newer Railspan"),
        (lambda stored: json.dumps(stored | {"students": [{}]}), "damaged"),
        (lambda stored: json.dumps(stored)[:99], "not the set.json"),
    ],
)
def test_a_newer_or_damaged_set_is_refused(made, grade, change, message):
    path = made / "lecturer/set.json"
    path.write_text(change(json.loads(path.read_bytes())), "utf-8")
    result = grade(made / "lecturer/key.xlsx")
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_semicolons_decimal_commas_and_a_headers_own_unit(made, grade, tmp_path):
    header, *rows = rows_of(made / "lecturer/key.xlsx")
    header[header.index("Q3 L (mH/km)")] = "L [µH/km]"
    header[2] = "q1 r 0 (Ω/km)"
    written = [
        [
            *row[:2],
            *(
                f"{x * (1000 if i == 2 else 1):.3f}".replace(".", ",")
                for i, x in enumerate(row[2:])
            ),
        ]
        for row in rows
    ]
    result = grade(write_csv(tmp_path / "a.csv", [["Group 2"], header, *written], ";"))
    assert scores(result) == {"S01": 11, "S02": 11, "S03": 11}


def test_one_students_mess_stops_nobody_else(made, grade, tmp_path):
    header, first, second, third = rows_of(made / "lecturer/key.xlsx")
    second[2:4] = ["no idea", ""]
    third[2:3] = ["91", "2"]  # a decimal comma without quotes
    result = grade(write_csv(tmp_path / "a.csv", [header, first, second, third, ["S99", "", 1]]))
    assert (result.exit_code, scores(result)) == (0, {"S01": 11, "S02": 9, "S03": 0})
    problems = [student["problems"] for student in result.json["students"]]
    assert problems[:2] == [[], ["Q1: 'no idea' is not a number", "Q2: no answer"]]
    assert "decimal comma" in problems[2][0]
    assert "row 5: 'S99'" in result.json["problems"][0]


def test_a_folder_with_a_sheet_from_each_student(made, grade, tmp_path):
    header, first, second, third = rows_of(made / "lecturer/key.xlsx")
    (inbox := tmp_path / "inbox").mkdir()
    write_csv(inbox / "1.csv", [header, first, second[:2], third[:2]])
    write_csv(inbox / "2.csv", [header, first[:2], ["s02", *second[1:]]])
    write_csv(inbox / "2-again.csv", [header, [*second[:2], 1, *second[3:]]])
    (inbox / "3.xlsx").write_bytes(b"not a workbook")
    result = grade(inbox)
    assert scores(result) == {"S01": 11, "S02": 10, "S03": 0}
    assert [s["problems"] for s in result.json["students"][1:]] == [
        ["Q1: answered twice, differently"],
        ["no answers"],
    ]
    assert "3.xlsx" in result.json["problems"][0]
    assert "2-again.csv, row 2 and " in result.json["problems"][1]


def test_the_wrong_files_are_refused(railspan, made, grade, tmp_path):
    railspan("exercise", "new", "coax", "--students", 3, "-o", tmp_path / "other")
    assert "not a question of this pair set" in grade(tmp_path / "other/lecturer/key.xlsx").stderr
    assert "own key" in grade(made).stderr
    assert "cannot be read" in grade(tmp_path / "absent.csv").stderr
    assert "not an exercise set" in railspan("exercise", "grade", tmp_path, "a.csv").stderr


def test_any_name_is_safe_in_files_pages_and_spreadsheets(railspan, tmp_path):
    names = ["Jānis Bērziņš", "=1+1", "CON", "../<script>?", "李明", "a" * 200, "CON", "$x$"]
    roster = write_csv(tmp_path / "r.csv", [["Name"], *([name] for name in names)])
    railspan("exercise", "new", "ring", "--roster", roster, "-o", made := tmp_path / "set")
    railspan("exercise", "grade", made, made / "lecturer/key.xlsx")
    files = sorted(path.stem for path in (made / "students/handouts").iterdir())
    assert files[:5] == ["01-Jānis-Bērziņš", "02-1-1", "03-CON", "04-script", "05-李明"]
    assert len(files) == len(names) and max(map(len, files)) < 90
    assert not any("<script>" in page.read_text("utf-8") for page in made.rglob("*.html"))
    for book in made.rglob("*.xlsx"):
        cells = openpyxl.load_workbook(book).worksheets[0]["B"][1:]
        assert [(cell.value, cell.data_type) for cell in cells] == [(n, "s") for n in names]


def test_a_rosters_own_ids_survive_a_spreadsheet(railspan, tmp_path):
    rows = [["First name", "Surname", "ID number", "Email"], ["Anna", "Liepa", "007", "-"]]
    roster, made = write_csv(tmp_path / "r.csv", rows), tmp_path / "set"
    result = railspan("exercise", "new", "ring", "--roster", roster, "-o", made, "--json")
    assert result.json["students"] == [{"id": "007", "name": "Anna Liepa"}]
    header, row = rows_of(made / "lecturer/key.xlsx")
    answers = write_csv(tmp_path / "a.csv", [header, [7, *row[1:]]])
    assert scores(railspan("exercise", "grade", made, answers, "--json")) == {"007": 9}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n1,A\n01,B\n", "row 3: the id '01' is also in row 2"),
        ("id,name\n1,A\n,B\n", "row 3: has no id"),
        ("Anna\nJuris\n", "no header row"),
        ("name\n", "lists no students"),
    ],
)
def test_a_bad_roster_says_why(railspan, tmp_path, text, message):
    (roster := tmp_path / "r.csv").write_text(text, "utf-8")
    result = railspan("exercise", "new", "pair", "--roster", roster, "-o", tmp_path / "set")
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.fixture
def with_settings(railspan, tmp_path):
    def run(kind, text):
        (path := tmp_path / "own.yaml").write_text(text, "utf-8")
        options = ("--students", 3, "--seed", 1, "--settings", path, "-o", tmp_path / "own")
        return railspan("exercise", "new", kind, *options)

    return run


def test_the_printed_settings_are_the_defaults(railspan, made, with_settings, tmp_path):
    with_settings("pair", railspan("exercise", "settings", "pair").stdout)
    stored = [(f / "lecturer/set.json").read_bytes() for f in (made, tmp_path / "own")]
    assert stored[0] == stored[1]


def test_a_lecturer_changes_ranges_and_tolerances(with_settings, tmp_path):
    text = (
        "formulas: no\ntolerance_percent: 5\ntolerances: {Z: 3, C: 10%}\nranges: {length_km: 800m}"
    )
    assert with_settings("pair", text).exit_code == 0
    for student in json.loads((tmp_path / "own/lecturer/set.json").read_bytes())["students"]:
        q = {question["symbol"]: question for question in student["questions"]}
        assert q["A"]["answer"] == pytest.approx(0.8 * q["alpha"]["answer"])
        expected = [q["R"]["answer"] / 20, 3, q["C"]["answer"] / 10]
        assert [q[symbol]["tolerance"] for symbol in "RZC"] == pytest.approx(expected)
    assert "Formulas" not in (tmp_path / "own/students/handouts.html").read_text("utf-8")


def test_the_multimode_ranges_that_the_settings_suggest_work(with_settings):
    ranges = "profile: graded, core_um: [50, 62.5], index_difference: [0.01, 0.015, 0.02]"
    assert (
        with_settings("fiber", f"ranges: {{{ranges}, wavelength_nm: [850, 1300]}}").exit_code == 0
    )


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("pair", "ranges:\n  lenght_km: 3", "line 2: lenght_km: unknown range"),
        ("pair", "ranges:\n  twist: [pair, star_qaud]", "did you mean 'star_quad'"),
        ("pair", "ranges:\n  lay_mm: {from: 90, to: 60, step: 5}", "must not be above"),
        ("pair", "ranges:\n  permittivity: [1,5]\n  length_km: -1", "must not be negative"),
        ("pair", "ranges:\n  insulated_ratio: 0.5", "must be less than insulated_mm"),
        ("pair", "ranges:\n  frequency_khz: 1", "the textbook formulas do not hold"),
        ("pair", "\ntolerances: {alfa: 5%}", "line 2: unknown question 'alfa'"),
        ("ring", "ranges: {stations: 4.5}", "whole numbers"),
        ("ring", "ranges: {stations: 5000}", "from 4 to 12 stations"),
        ("voice", "ranges: {codec: g711}", "two different codecs"),
    ],
)
def test_bad_settings_say_why(with_settings, tmp_path, kind, text, message):
    result = with_settings(kind, text)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert not (tmp_path / "own").exists()


def test_steps_print_the_courses_example(railspan):
    options = ("cable", "belden-7701nh", "--model", "textbook", "--at", "250kHz", "--steps")
    printed = railspan(*options).stdout
    assert "R_0 = 2550 * rho * chi / d^2" in printed
    assert "= 2550 * 0.0175 * 1.0038 / 0.64^2" in printed
    assert all(result in printed for result in ("178.23 ohm/km", "44.627 nF/km", "99.793 ohm"))
