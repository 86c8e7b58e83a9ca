import pytest

import planner
from planner import formats
from planner.dashboard.work import Work

DEFAULTS = {"edited part": "Defaults"}


def labeled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def plain(element):
    return element.value.replace("\\", "").replace("\u2060", "")


def plan_of(app):
    return app.session_state["workbench"].work.plan


@pytest.mark.parametrize("example", formats.examples())
@pytest.mark.parametrize("page", ["watch", "network", "link", "protection"])
def test_each_page_opens_on_each_example(open_page, page, example):
    assert open_page(page, example).get("plotly_chart")


def test_every_link_of_every_kind_has_its_page(open_page):
    app = open_page("link", "broken-ring")
    for name in plan_of(app).by_link:
        labeled(app.selectbox, "Link").set_value(name).run()
        assert not app.exception and app.get("plotly_chart")


def test_a_default_is_replanned_at_once_and_a_bad_one_changes_nothing(open_page):
    app = open_page("network", tabs=DEFAULTS)
    labeled(app.text_input, "Reserve, dB").set_value("13,9").run()
    assert "2 marginal" in plain(app.warning[0])
    labeled(app.text_input, "Drum length, km").set_value("-1").run()
    assert "drum_km must be at least" in plain(app.error[0])
    assert plan_of(app).network.design.drum_km == 4


def test_what_if_changes_nothing_until_it_is_kept(open_page):
    app = open_page("link")
    labeled(app.text_input, "Route length, km").set_value("35").run()
    assert "chromatic dispersion allows" in plain(app.error[0])
    assert plan_of(app).verdict == "pass"
    next(b for b in app.button if "Remedy" in b.label).click().run()
    assert (plan_of(app).by_link["L1"].link.length_km, plan_of(app).verdict) == (35, "pass")


def test_an_xdsl_link_shows_rates_and_tones(open_page):
    app = open_page("link")
    labeled(app.selectbox, "Link").set_value("S1").run()
    labeled(app.selectbox, "System").set_value("adsl2+").run()
    assert "Bits on the tone" in app.get("plotly_chart")[2].proto.spec


def test_a_link_beside_traction_shows_its_voltage_and_takes_isolators(open_page):
    app = open_page("link", "electrified-line")
    assert "Voltage to earth" in app.get("plotly_chart")[1].proto.spec
    labeled(app.text_input, "Isolators at km, such as 5; 12").set_value("6,5; 14").run()
    assert "+2T" in plain(app.success[0])
    labeled(app.selectbox, "Link").set_value("unknown-sheath").run()
    assert "give screening_factor" in plain(app.warning[0])


@pytest.mark.parametrize("medium", ["twisted_pair", "coax", "fiber"])
def test_the_cable_calculator_has_three_curves_for_every_medium(open_page, medium):
    app = open_page("cable")
    labeled(app.selectbox, "Medium").set_value(medium).run()
    assert all(
        name in app.get("plotly_chart")[0].proto.spec
        for name in ("Physical", "Textbook", "Datasheet")
    )
    for name in labeled(app.selectbox, "Start from").options[:4]:
        labeled(app.selectbox, "Start from").set_value(name).run()
        assert not app.exception and not app.error


def test_an_impossible_construction_is_told(open_page):
    app = open_page("cable")
    labeled(app.text_input, "Conductor, mm").set_value("2,5").run()
    assert "must be less than insulated_mm" in plain(app.error[0])


def test_a_design_becomes_the_network_to_work_on(open_page, railspan, tmp_path):
    app = open_page("design")
    labeled(app.toggle, "Lay the way back in a second duct").set_value(True).run()
    labeled(app.button, "Work on this design").click().run()
    railspan("design", "valley-sites", "--second-duct", "-o", tmp_path / "line.yaml")
    by_command = planner.load(tmp_path / "line.yaml")
    assert plan_of(app).network.links == by_command.links
    assert plan_of(app).network.runs == by_command.runs
    assert not app.session_state["workbench"].work.from_command_line


@pytest.mark.parametrize(
    ("part", "shown"), [("Bill of materials", "Cutting list"), ("Line diagram", "Jelgava")]
)
def test_the_bill_shows_the_part_that_is_open(open_page, part, shown):
    app = open_page("bill", "latvia-ring", tabs={"bill part": part})
    said = " ".join(map(plain, app.markdown))
    assert shown in said and ("Cutting list" in said) == (part == "Bill of materials")


def upload_sites(app, text):
    assert not app.file_uploader[0].set_value(("s.csv", text.encode(), "text/csv")).run().exception


def designed_km(app):
    labeled(app.button, "Work on this design").click().run()
    return [run.course.length_km for run in plan_of(app).runs.values()]


def test_the_unit_that_was_chosen_for_one_table_is_not_the_next_ones(open_page):
    app = open_page("design")
    upload_sites(app, "site,chainage\nA,0\nB,18400")
    labeled(app.selectbox, "Km posts in").set_value("m").run()
    labeled(app.button, "Use another table").click().run()
    upload_sites(app, "site,km\nP,0\nQ,60")
    assert designed_km(app) == [60]


def test_a_row_of_a_site_table_can_be_left_out(open_page):
    app = open_page("design")
    upload_sites(app, "site,km\nP,0\nQ,soon\nR,20")
    assert app.error
    labeled(app.text_input, "Columns").set_value('--ignore "row 3"').run()
    assert designed_km(app) == [20]


def test_cuts_switch_and_drop_services(open_page):
    app = open_page("protection")
    labeled(app.multiselect, "Cut links").set_value(["L4"]).run()
    assert "switched" in plain(app.warning[0])
    labeled(app.multiselect, "Cut nodes").set_value(["Mux-2"]).run()
    assert "down" in plain(app.error[0])


def test_visitors_of_a_class_have_their_own_state(open_page):
    one, other = (open_page("network", to_class=True, tabs=DEFAULTS) for _ in range(2))
    labeled(one.text_input, "Reserve, dB").set_value("9").run()
    assert plan_of(other.run()).network.design.reserve_db == 3


def test_a_field_of_the_network_before_changes_nothing_in_the_next(open_page):
    app, latvia = open_page("network", tabs=DEFAULTS), planner.load("latvia-ring")
    app.session_state["workbench"].open(Work.of(latvia, "latvia-ring"))
    labeled(app.text_input, "Reserve, dB").set_value("9").run()  # as drawn for lab-ring
    assert plan_of(app).network == latvia
