import re
import time

import numpy as np

import planner
from lab.analyzer import medium, quad, sweeps
from otdr.sor_builder import build_sor
from planner import formats
from planner.dashboard.work import Work
from planner.lab import watch
from planner.lab.assessment import assess
from planner.lab.store import Store
from planner.lab.virtual import Fault, VirtualLab, serve
from planner.views import report
from planner.views.lab import figures as lab_figures
from planner.views.lab.acceptance import acceptance

BOTH = "watch accept"


def named(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def to_loss_test(app):
    app.session_state["workbench"].choose("part of accept", "test")
    return app.run()


def press(app, label):
    assert not named(app.button, label).click().run().exception


def said(elements):
    return re.sub("[\\\\\u2060]", "", " ".join(element.value for element in elements))


def wait_for(app, condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline and not app.run().exception
        time.sleep(0.1)


def upload(app, *files):
    app.file_uploader[0].set_value([(name, data, "text/plain") for name, data in files]).run()
    press(app, f"Add {len(files)} file{'s' * (len(files) > 1)}")


def test_the_first_minute(open_page, store_path):
    app = to_loss_test(open_page(BOTH))
    assert "Nothing is measured" in said(app.info)
    press(app, "Start the virtual lab")
    assert "SIMULATED" in said(app.markdown) and "No reading points" in said(app.info)
    press(app, "Break the link")
    wait_for(app, lambda: "L1, from Mux-1: dirty connector (or macrobend)" in said(app.error))
    press(app, "Or let the lab test both fibers at both wavelengths")
    wait_for(app, lambda: "does not grow with wavelength" in said(app.error))
    press(app, "Repair all")
    wait_for(app, lambda: "No reading points" in said(app.info))
    press(app, "Stop the lab")
    assert not watch.running() and not store_path.exists()


def test_the_guided_test_with_the_simulated_meter(open_page):
    app = to_loss_test(open_page(BOTH))
    press(app, "Start the virtual lab")
    assert named(app.button, "Measure the link").disabled
    press(app, "Take the reference")
    press(app, "Measure the link")
    assert "3.90 at most" in said([*app.success, *app.warning])
    named(app.selectbox, "Wavelength (nm)").set_value(1550).run()
    assert named(app.button, "Measure the link").disabled


def test_a_typed_test_is_stored(open_page, network, store_path):
    app = to_loss_test(open_page(BOTH, network))
    named(app.text_input, "Reference (dBm)").set_value("-7,0")
    named(app.text_input, "Power (dBm)").set_value("-19").run()
    press(app, "Give the verdict")
    assert "12.00 ± 0.5 dB" in said(app.error) and "dirty connector" in said(app.error)
    with Store(store_path) as store:
        assert [m.value for m in store.readings("Test line")] == [12]


def test_uploads(open_page, network):
    app = open_page(BOTH, network)
    upload(app, ("t.csv", b"link,loss_db\nF1,7.5\n**x**,3"))
    assert "t.csv, row 3: unknown link '**x**'" in said(app.error) and app.info
    press(app, "Start the virtual lab")
    upload(app, ("t.csv", b"link,loss_db\nF2,14"), ("t.sor", build_sor(cable_id="F1")))
    assert "virtual lab is stopped" in said(app.info) and "SIMULATED" not in said(app.markdown)
    assert "km post 109.90" in said(app.error) and len(app.get("plotly_chart")) == 2


def test_a_mistyped_upload_is_withdrawn_and_restored(open_page, network):
    app = open_page(BOTH, network)
    upload(app, ("typo.csv", b"link,loss_db\nF1,75"))
    assert "F1" in said(app.error)
    app.session_state["workbench"].choose("part of accept", "batches")
    press(app.run(), "Withdraw it")
    assert not app.error and "Nothing is measured" in said(app.info)
    press(app, "Restore it")
    assert "F1" in said(app.error)


def test_a_class_shares_nothing_and_chooses_no_port(open_page, network, store_path):
    app = open_page(BOTH, network, to_class=True)
    upload(app, ("t.csv", b"link,loss_db\nF1,12"))
    assert not {"Meter", "Port"} & {box.label for box in to_loss_test(app).selectbox}
    assert "dirty connector" in said(app.error) and not store_path.exists()
    assert open_page(BOTH, network, to_class=True).info


def test_only_the_command_lines_network_reaches_instruments(open_page, plan, tmp_path):
    with serve(VirtualLab(plan)) as bench:
        served = formats.write(bench.network(), "n.yaml")
        (tmp_path / "n.yaml").write_bytes(served)
        app = open_page(BOTH, tmp_path / "n.yaml", to_class=True)
        app.toggle[0].set_value(True).run()
        wait_for(app, lambda: "No reading points" in said([*app.success, *app.info]))
        other = open_page(BOTH, tmp_path / "n.yaml", to_class=True)
        other.toggle[0].set_value(True).run()
        assert len(watch.running()) == 1

        workbench = other.session_state["workbench"]  # as if the same file had been uploaded
        workbench.open(Work.of(workbench.work.network, "n.yaml"))
        assert not other.run().toggle and "Nothing is measured" in said(other.info)


def test_a_full_server_says_so(open_page, monkeypatch):
    monkeypatch.setattr(watch, "MAX_LABS", 0)
    app = open_page(BOTH, to_class=True)
    press(app, "Start the virtual lab")
    assert "as many virtual labs" in said(app.error)


def test_names_stay_text_in_figures_and_in_the_report():
    text = b"links: [{id: <b>, a: <script>, b: '**x**', length_km: 9, cable: g652d, system: S-1.1}]"
    plan = planner.plan(formats.read(text, "n.yaml"))
    lab = VirtualLab(plan)
    lab.inject(Fault("<b>", "one_fiber_broken"))
    found = assess(plan, readings := lab.poll())
    rows = lab_figures.histories(found.comparisons)["Rx (dBm)"]
    for figure in (lab_figures.overview(found), lab_figures.history(rows, readings)):
        assert "&lt;script&gt;" in str(figure.to_dict()) and "<script>" not in str(figure.to_dict())
    html = report.html(plan, acceptance(found))
    assert "no light from &lt;script&gt;" in html and "SIMULATED" in html


def test_a_broken_link_is_drawn_outside_its_band(plan):
    lab = VirtualLab(plan)
    lab.inject(Fault("F1", "dirty_connector"))
    drawn = {trace.name: trace for trace in lab_figures.overview(assess(plan, lab.poll())).data}
    band, failed = drawn["predicted band"], drawn["fail"]
    assert failed.x == (band.x[0],) and failed.y[0] < band.base[0] - 3


def test_a_sweep_is_drawn_over_the_cables_curves(open_page, tmp_path):
    hz = np.geomspace(1e3, 5e6, 201)
    through, *_ = sweeps(tmp_path, medium(hz, *quad(hz)), 200, stem="T1")
    loose = open_page("cable")
    named(loose.file_uploader, "Through the cable").set_value(
        (through.name, through.read_bytes(), "text/plain")
    )
    named(loose.text_input, "Length swept (m)").set_value("200").run()
    (network := tmp_path / "n.yaml").write_text(
        "links: [{id: T1, a: A, b: B, length_km: 0.2, cable: quad-0.9, system: e1}]"
    )
    stored = open_page("accept", network)
    upload(stored, (through.name, through.read_bytes()))
    for app in (loose, stored):
        drawn = [chart.proto.spec for chart in app.get("plotly_chart")]
        assert any("Measured" in spec and "Physical" in spec for spec in drawn)
