"""Rosters and answers as a Latvian or Russian class writes them, and files that are in the way."""

import json
from pathlib import Path

import pytest

from planner.classroom.grading import grade
from planner.classroom.key import read_key
from planner.classroom.marking import mark
from planner.classroom.notation import numbers
from planner.classroom.roster import Student, file_stems, read_roster
from planner.classroom.solution import Question
from planner.inputs.errors import InputError

FROZEN = Path(__file__).parent / "frozen_set"


@pytest.mark.parametrize(
    ("text", "encoding", "student"),
    [
        ("Nr.;Vārds;Uzvārds;Apliecības Nr.\n1;Līga;Ķēniņa;R07", "cp1257", "R07 Līga Ķēniņa"),
        ("Nr.;Vārds, uzvārds\n1;Līga Ķēniņa", "utf-8", "S01 Līga Ķēniņa"),
        ("Vārds\nLīga Ķēniņa", "utf-8", "S01 Līga Ķēniņa"),
        ("№;Фамилия;Имя\n1;Щукина;Юлия", "cp1251", "S01 Юлия Щукина"),
        ("№;Ф.И.О.\n1;Щукина Юлия", "utf-8", "S01 Щукина Юлия"),
    ],
)
def test_a_rosters_headers_in_latvian_and_russian(text, encoding, student):
    assert list(map(str, read_roster(text.encode(encoding), "class.csv"))) == [student]


def test_a_lone_column_of_names_with_commas():
    students = read_roster(b"Name\r\nOzola, Anna\r\nIvans Petrovs\r\n", "class.csv")
    assert [student.name for student in students] == ["Ozola, Anna", "Ivans Petrovs"]


def test_file_names_in_a_locale_without_these_letters(monkeypatch):
    monkeypatch.setattr("sys.getfilesystemencoding", lambda: "ascii")
    students = [Student("S01", "Līga Ķēniņa"), Student("S02", "Юлия Щукина")]
    assert file_stems(students) == ["01-Liga-Kenina", "02"]


@pytest.mark.parametrize(
    ("answer", "unit", "written", "status"),
    [
        (674.1, "ohm/km", "0,6741 кОм/км", "right"),
        (51.86, "ohm", "51,86 omi", "right"),
        (0.2631, "mH/km", "263,1 мкГн/км", "right"),
        (6011, "uS/km", "6,011 мСм/км", "right"),
        (8.686, "dB/km", "1 Нп/км", "right"),
        (4860, "kbit/s", "4,86 Мбит/с", "right"),
        (1250, "V", "1,25 кВ", "right"),
        (310, "A", "310 А", "right"),
        (1, "", "1 transformer", "right"),
        (85, "km", "85 м", "wrong"),
        (85, "km", "85 дБ", "unreadable"),
    ],
)
def test_units_in_the_students_language(answer, unit, written, status):
    question = Question(symbol="x", text="", unit=unit, answer=answer, tolerance=answer / 50)
    assert mark(question, written).status == status


@pytest.mark.parametrize(
    ("written", "status"),
    [("L-1.2, 1550 nm", "right"), ("L-1.1 (1310nm)", "wrong"), ("L-1.2, L-1.1", "unreadable")],
)
def test_a_code_copied_with_its_wavelength(written, status):
    question = Question(symbol="x", text="", unit="", answer="L-1.2", choices=("L-1.1", "L-1.2"))
    assert mark(question, written).status == status


def test_stations_typed_on_a_russian_keyboard():
    question = Question(symbol="x", text="", unit="", answer="B to C", choices=("B to C", "C to B"))
    assert [mark(question, w).status for w in ("В-С", "с to в")] == ["right", "wrong"]


def test_full_width_brackets_in_a_header():
    key = read_key((FROZEN / "lecturer/set.json").read_bytes(), "set.json")
    entry, first = key.students[0], key.questions[0]
    sheet = f"id;Q1 {first.symbol} （{first.unit}）\n{entry.id};{first.answer}"
    assert grade(key, [("a.csv", sheet.encode())]).results[0].score == 1


def test_one_students_oversized_file_stops_nobody_else(railspan, tmp_path):
    (tmp_path / "answers.csv").write_bytes((FROZEN / "answers.csv").read_bytes())
    command = ("exercise", "grade", FROZEN, tmp_path, "--json", "-o")
    (tmp_path / "photos.xlsx").write_bytes(bytes(20_000_001))
    result = railspan(*command, tmp_path / "grades").json
    assert any(student["score"] for student in result["students"])
    assert any("photos.xlsx: is larger than" in problem for problem in result["problems"])


@pytest.mark.parametrize(("name", "cause"), [("all.zip", "unpack it"), ("typo.csv", "no such")])
def test_an_archive_or_a_mistyped_name_grades_nothing(railspan, tmp_path, name, cause):
    (tmp_path / "all.zip").write_bytes(b"PK")
    sheets = (FROZEN / "answers.csv", tmp_path / name)
    result = railspan("exercise", "grade", FROZEN, *sheets, "-o", tmp_path / "grades")
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not (tmp_path / "grades").exists()


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"students": [[[[]]]] * 300_000}, "limit of 1,000,000 values"),
        (dict.fromkeys(range(1000)), "is not the set.json"),
    ],
)
def test_a_set_of_too_many_values(more, cause):
    with pytest.raises(InputError, match=cause):
        read_key(json.dumps({"format": 1} | more).encode(), "set.json")


@pytest.mark.parametrize(
    ("written", "unit"),
    [("21,5 Ω·km⁻¹", "ohm/km"), ("21,5 Om km^-1", "ohm/km"), ("21,5 proc.", "%")],
)
def test_a_negative_power_and_a_word_for_percent(written, unit):
    assert numbers(written, unit, None, None) == [21.5]
