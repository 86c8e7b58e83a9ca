"""Whole cables: seeded, noisy sets from the virtual OTDR, whose truth is known."""

import io
import zipfile
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import openpyxl
import pytest
from pytest import approx

import planner
from drivers.otdr import parse_sor
from drivers.otdr.writer import write_sor
from planner import formats
from planner.inputs.errors import InputError
from planner.lab.assessment import assess
from planner.lab.importing import ImportOptions, notes_of, read_files
from planner.lab.measurement import now
from planner.lab.traces.stretch import Stretch
from planner.lab.virtual.otdr import Crew, Damage, lay, trace_files
from planner.views.lab import splices
from planner.views.lab.sentences import paragraph, worded

ONE_WAVELENGTH = Crew((1550,), points=3000)
UNNAMED = replace(ONE_WAVELENGTH, names_ends=False)


def network(km=30, design=""):
    link = "{id: L, a: Alfa, b: Bravo, line: Main, cable: g652d, system: L-1.2}"
    return (
        f"design: {{{design}}}\nlines: {{Main: {{Alfa: 100, Bravo: {100 + km}}}}}\nlinks: [{link}]"
    )


def planned(km=30, design=""):
    return planner.plan(formats.read(network(km, design).encode(), "n.yaml"))


def laid(plan, fibers=4, faults=(), seed=1):
    return lay(Stretch(plan.by_link["L"]), fibers, faults, seed)


def handed_in(cable, crew=ONE_WAVELENGTH, seed=1, days_ago=0):
    return list(trace_files(cable, crew, seed, now() - timedelta(days_ago)))


def readings(plan, files, **options):
    return [
        m for file in read_files(plan, files, ImportOptions(**options)) for m in file.measurements
    ]


def judged(plan, files, **options):
    return assess(plan, readings(plan, files, **options))


def from_end(files, end):
    return [file for file in files if f"from {end}/" in file[0]]


def seeded_set(seed, fibers):
    """Splices 0.1 dB over the limit and 0.1 dB under, and the (fiber, joint) pairs that are named.

    It returns those that should be, those that are, and the errors of all the splices, in dB.
    """
    random = np.random.default_rng([seed, 9])
    plan = planned(int(random.integers(10, 70)), f"drum_km: {random.choice([2, 3, 4, 6])}")
    cable = laid(plan, fibers, seed=seed)
    chosen = random.choice(cable.splices_db.size, min(fibers, cable.splices_db.size), replace=False)
    cable.splices_db.flat[chosen[::2]], cable.splices_db.flat[chosen[1::2]] = 0.4, 0.2
    cable.scatter_db[:] *= 2
    launch_km, receive_km = random.choice([0, 0.15, 0.5, 1]), random.choice([0, 0.5, 1])
    crew = Crew((1310, 1550)[seed % 2 :], launch_km, receive_km, 6000, names_ends=False)
    files = handed_in(cable, crew, seed)
    found = judged(plan, files, senders=[f"Alfa={files[0][0]}"])
    (table,) = found.splice_tables
    assert [joint.km for joint in table.joints] == approx(cable.joints_km, abs=0.1)
    numbers = {table.stretch.place(j.km).km_post: n for n, j in enumerate(table.joints)}
    errors_db = [
        line.cells[joint].loss.measured - cable.splices_db[line.fiber - 1, at]
        for line in table.lines
        for at, joint in enumerate(table.joints)
    ]
    named = {(f.fiber - 1, numbers.get(f.km_post)) for f in found.findings}
    return {*map(tuple, np.argwhere(cable.splices_db > 0.3).tolist())}, named, errors_db


@pytest.mark.parametrize(("seed", "fibers"), [(1, 12), (2, 12), (3, 24), (4, 24), (5, 96)])
def test_every_bad_splice_is_named_and_no_good_one(seed, fibers):
    bad, named, errors_db = seeded_set(seed, fibers)
    assert bad and named == bad
    assert np.abs(errors_db).max() < 0.07


def test_ends_that_nothing_names_are_asked_for():
    plan, files = planned(design="drum_km: 100"), handed_in(laid(planned()), UNNAMED)
    with pytest.raises(InputError, match=r'both ends, 4 traces like day 1.*--from "Alfa=day 1/'):
        judged(plan, files)
    with pytest.raises(InputError, match="both ends"):
        judged(plan, files, senders=["Alfa"])
    read = read_files(plan, files, ImportOptions(senders=["Bravo=day 2"]))
    assert [file.measurements[0].sender for file in read] == ["Alfa"] * 4 + ["Bravo"] * 4


def test_a_trace_in_the_wrong_folder_is_turned_round():
    plan = planned()
    files = handed_in(laid(plan, 12, seed=3))
    files[-1] = ("from Alfa/again_F012.sor", files[-1][1])
    read = read_files(plan, files)
    assert read[-1].measurements[0].sender == "Bravo"
    assert "made from Bravo" in " ".join(read[-1].notes)


def test_the_second_end_is_held_against_the_stored_first():
    plan, files = planned(design="drum_km: 100"), handed_in(laid(planned(), 12, seed=3), UNNAMED)
    with pytest.raises(InputError, match="other order than on the stored"):
        readings(plan, files[12:], stored=readings(plan, files[:12]))
    second = readings(plan, files[12:], stored=readings(plan, files[:12], senders=["Alfa"]))
    assert {m.sender for m in second} == {"Bravo"}


def test_a_wrong_end_given_by_flag_does_not_halve_a_splice():
    plan = planned()
    files = handed_in(laid(plan, 1, [Damage(1, "bad_splice", 0.55, 4)], seed=3))
    twice = [
        files[0],
        ("b.sor", handed_in(laid(plan, 1, [Damage(1, "bad_splice", 0.55, 4)], 3), seed=2)[0][1]),
    ]
    found = judged(plan, twice, senders=["Alfa", "Bravo"])
    assert found.fails


@pytest.mark.parametrize("given", [{}, {"launch_km": 1, "receive_km": 1}])
def test_a_break_is_placed_between_its_joints_though_it_has_no_receive_reel(given):
    plan = planned()
    cable = laid(plan, faults=[Damage(2, "cut", 0, 29.6)])
    (finding,) = judged(plan, from_end(handed_in(cable), "Alfa"), **given).findings
    assert (finding.cause, finding.fiber) == ("one_fiber_broken", 2)
    assert finding.km_post == approx(129.6, abs=0.03)
    assert f"between splice 7 (km {100 + cable.joints_km[-1]:.1f}"[:-1] in paragraph(
        finding.evidence
    )


def test_a_fiber_that_is_as_long_as_its_cable_and_shorter_than_its_neighbors_fails():
    plan = planned()
    cable = laid(plan, faults=[Damage(2, "cut", 0, 29.8)])
    found = judged(plan, from_end(handed_in(cable), "Alfa"))
    (row,) = (r for r in found.splice_tables[0].lengths if r.verdict != "pass")
    assert row.measured > 30 and row.verdict == "fail" and row.has("shorter_than_neighbors")


def test_a_reel_that_hides_a_short_fiber_earns_no_pass():
    plan = planned()
    files = handed_in(laid(plan, 1, [Damage(1, "cut", 0, 29)]))[:1]
    (read,) = read_files(plan, files)
    assert "--launch 1.0km" in " ".join(read.notes)
    assert assess(plan, read.measurements).splice_tables[0].lengths[0].verdict != "pass"


def test_what_is_new_from_one_end_is_shown_and_not_halved():
    plan = planned()
    before = readings(plan, handed_in(laid(plan), days_ago=100))
    cable = laid(plan)
    cable.splices_db[2, 3] = 0.5
    found = assess(plan, before + readings(plan, from_end(handed_in(cable, seed=2), "Bravo")))
    (finding,) = found.findings
    assert (finding.fiber, finding.size_db) == (3, approx(0.5, abs=0.05))
    assert "dB more than on" in paragraph(finding.evidence)
    assert [row[1:4] for row in splices.changes(found.splice_tables).rows] == [
        [3, 1550, "splice 4"]
    ]


def test_what_is_missing_is_said():
    plan = planned()
    files = handed_in(laid(plan, 5), Crew(points=3000))
    gone = ("F002", "Bravo/L_F003", "F004_1550")
    found = judged(
        plan,
        [f for f in files if not any(part in f[0] for part in gone)],
        launch_km=1,
        receive_km=1,
    )
    assert [*map(worded, found.notes)] == [
        "L: the numbering skips 2, so nothing is known of those.",
        "L: not measured at 1550 nm: fiber 4.",
        "L: not traced from Bravo at 1310 and 1550 nm: fiber 3.",
    ]


@pytest.mark.parametrize(
    ("design", "causes"),
    [
        ("", []),
        ("splice_limit_db: 0.15", ["bad_splice"]),
        ("connector_limit_db: 0.4", ["dirty_connector"]),
        ("mean_splice_limit_db: 0.04", ["bad_splice"]),
        ("reflectance_limit_db: -56", ["reflection", "reflection"]),
    ],
)
def test_limits_are_settings(design, causes):
    plan = planned(design=design)
    cable = laid(plan, 1, [Damage(1, "bad_splice", 0.24), Damage(1, "dirty_connector", 0.55)])
    assert [finding.cause for finding in judged(plan, handed_in(cable)).findings] == causes


def test_a_copied_trace_is_noticed():
    plan = planned()
    (_, data), *_ = handed_in(laid(plan))
    read = read_files(plan, [("F1.sor", data), ("F2.sor", data)])
    assert "F2.sor: Its curve is a copy of that in F1.sor." in notes_of(read)
    found = assess(plan, [m for file in read for m in file.measurements])
    assert found.verdicts["L"] != "pass" and "was not measured" in paragraph(found.notes)


def changed(file, **header):
    return file[0], write_sor(replace(parse_sor(file[1]), **header))


def test_two_fibers_that_are_exchanged_at_one_end_do_not_halve_a_splice_unseen():
    plan = planned()
    files = handed_in(laid(plan, 6, [Damage(2, "bad_splice", 0.46, 8)], seed=3))
    assert "each other's number" not in paragraph(judged(plan, files).notes)
    two, three = from_end(files, "Bravo")[1:3]
    files = [file for file in files if file not in (two, three)]
    files += [changed((two[0], three[1]), fiber_id="2"), changed((three[0], two[1]), fiber_id="3")]
    found = judged(plan, files)
    assert "fibers 2 and 3 may have each other's number" in paragraph(found.notes)
    assert found.fiber_verdicts["L"][2] != "pass"


def test_another_cables_trace_in_the_folder_replaces_none():
    plan = planned()
    files = handed_in(laid(plan))
    stranger = changed(files[1], cable_id="K7", location_a="Olaine", location_b="Cena")
    with pytest.raises(InputError, match=r"K7\.sor: its header says cable K7, Olaine to Cena"):
        readings(plan, [*files, ("K7.sor", stranger[1])], link="L")


def test_a_first_splice_that_is_taken_for_a_reel_earns_no_pass():
    no_reels = replace(ONE_WAVELENGTH, launch_km=0, receive_km=0)
    files = handed_in(laid(planned(design="drum_km: 2"), 12), no_reels)
    found = judged(planned(28), from_end(files, "Alfa"))
    assert "the plan is too short" in paragraph(found.notes)
    assert all(row.verdict != "pass" for row in found.splice_tables[0].lengths)


def test_a_break_is_not_hidden_by_a_clock_that_was_reset():
    plan = planned()
    old = readings(plan, handed_in(laid(plan), days_ago=1))
    cut = from_end(handed_in(laid(plan, faults=[Damage(2, "cut", 0, 9)]), seed=2), "Alfa")[1]
    reset = readings(plan, [changed(cut, time=datetime(2000, 1, 1, tzinfo=UTC))], stored=old)
    assert assess(plan, old + reset).fails
    late = read_files(plan, [changed(cut, time=now() - timedelta(400))], ImportOptions(stored=old))
    assert "before a stored trace" in " ".join(late[0].notes)


@pytest.fixture
def folder(railspan, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "n.yaml").write_text(network())
    made = railspan("traces", "n.yaml", "L", "-o", "set", "--fibers", 3, "--fault", "2:bad_splice")
    assert made.exit_code == 0
    return tmp_path / "set"


def test_the_commands_accept_a_folder(railspan, folder):
    (folder / "photo.jpg").write_bytes(b"")
    taken = railspan("import", "n.yaml", folder, "--json").json
    assert {(t["from"], round(t["launch_km"], 1)) for t in taken["traces"]} == {
        ("Alfa", 1),
        ("Bravo", 1),
    }
    assert "passed over photo.jpg" in taken["notes"][0]
    result = railspan("compare", "n.yaml")
    assert result.exit_code == 1
    assert result.stdout.index("To remake") < result.stdout.index("Splice table of L")
    report = railspan("compare", "n.yaml", "--json").json
    assert report["simulated"] and [f["fiber"] for f in report["findings"]] == [2]
    assert max(report["splice_tables"][0]["fibers"][2]["losses_db"]) == approx(0.55, abs=0.04)
    for name in ("r.xlsx", "r.html"):
        assert railspan("report", "n.yaml", "--simulated", "-o", name).exit_code == 1
    book = openpyxl.load_workbook("r.xlsx")
    assert (book["To remake"].max_row, book["Splice table"].max_row) == (2, 7)
    assert "Splice table of L, Alfa to Bravo" in (folder.parent / "r.html").read_text("utf-8")


def test_importing_again_with_a_correction_replaces_the_batch(railspan, folder):
    assert railspan("import", "n.yaml", folder, "--receive", "0").exit_code == 0
    assert "Batch 1 had the same traces" in railspan("import", "n.yaml", folder).stdout
    assert railspan("import", "n.yaml", folder, "--json").json["added"] == 0
    assert [b["withdrawn"] for b in railspan("readings", "n.yaml", "--json").json["batches"]] == [
        True,
        False,
    ]
    one = next(folder.rglob("*.sor"))
    refused = railspan("import", "n.yaml", one, "--fiber", 9)
    assert refused.exit_code == 2 and "--withdraw 2" in refused.stderr


def test_a_zip_file_that_can_only_be_unpacked_whole_is_refused():
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("1.sor", b"x")
    with pytest.raises(InputError, match="unpack it first"):
        readings(planned(), [("set.zip", data.getvalue())])


def test_a_zip_file_is_as_its_folder(railspan, folder):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path in folder.rglob("*.sor"):
            archive.write(path, path.relative_to(folder))
        archive.writestr("__MACOSX/._L_F001_1310.sor", b"x")
    (folder.parent / "set.zip").write_bytes(data.getvalue())
    zipped, plain = (
        railspan("compare", "n.yaml", "--readings", p, "--json").json for p in ("set.zip", "set")
    )
    assert zipped["splice_tables"] == plain["splice_tables"]
    (folder.parent / "set.zip").write_bytes(data.getvalue()[:5000])
    assert "damaged" in railspan("import", "n.yaml", "set.zip").stderr


def test_a_trace_under_another_name_is_not_taken_for_a_repeat():
    plan = planned()
    cable = laid(plan, 1)
    one, again = (handed_in(cable, UNNAMED, seed, days)[0][1] for seed, days in ((1, 0), (2, 0.1)))
    assert readings(plan, [("CHY001.sor", one), ("CHY001 redo.sor", again)])
    with pytest.raises(InputError, match="do not say from which end"):
        readings(plan, [("CHY001.sor", one), ("PLA001.sor", again)])
