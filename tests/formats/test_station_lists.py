"""Station lists in the forms that railways publish. The stations and lines here are invented."""

import random

import pytest

from planner import InputError, formats
from planner.formats.stations import COLUMNS, StationOptions
from planner.formats.stations.survey import MEANINGS, survey
from planner.inputs.notes import collected
from planner.network.resolve import Resolver

KM_PER_DEGREE = 111.195  # of latitude


def read(table, encoding="utf-8", **options):
    """The network, and its notes as one text."""
    with collected() as notes:
        network = formats.read(table.encode(encoding), "s.csv", stations=StationOptions(**options))
    return network, "\n".join(map(str, notes))


def hops(table, **options):
    network = read(table, **options)[0]
    resolver = Resolver(network)
    return {link.a + link.b: resolver.route_km(link) for link in network.links}


def northward(*sites):
    """A table of (name, km post, km north of 56°)."""
    rows = (f"{name},{km},{56 + north_km / KM_PER_DEGREE:.6f},24" for name, km, north_km in sites)
    return "\n".join(("station,km,lat,lon", *rows))


@pytest.mark.parametrize(
    ("header", "written", "notation", "km"),
    [
        ("KM_L", "172,9 + 16", None, 172.916),
        ("KM_L", "-0,4 + -66", None, -0.466),
        ("KM_L", "-0,0 + -73", None, -0.073),
        ("pk", "012+345", None, 12.345),
        ("pk", "000-142", None, -0.142),
        ("km", "-1+200", None, -1.2),
        ("chainage", "km 12+345", None, 12.345),
        ("chainage", "PK 12,5", None, 12.5),
        ("km", "12+35", "km", 12.035),
        ("km", "10m 00ch", None, 16.09344),
        ("Mileage", "22 mi 34 ch", None, 36.089539),
        ("Mileage", "86M 0007y", None, 138.409985),
        ("Mileage", "-0m 40ch", None, -0.804672),
        ("Mileage", "22.34", "miles.chains", 36.089539),
        ("Mileage", "22.4", "miles.chains", 36.21024),
        ("Mileage", "22.5", "miles", 36.21024),
        ("Milepost", "22.5", None, 36.21024),
        ("km", "MP 22.5", None, 36.21024),
        ("km", "5280 ft", None, 1.609344),
        ("Chainage (feet)", "5280", None, 1.609344),
        ("Chainage (ft)", "52+80", None, 1.609344),
        ("Stationing", "52+80", "feet", 1.609344),
        ("Chainage (m)", "12350", None, 12.35),
        ("km", "350 m", None, 0.35),
    ],
)
def test_km_posts_as_railways_write_them(header, written, notation, km):
    far = "900.00" if notation == "miles.chains" else "900 km"
    network, _ = read(f"station\t{header}\nA\t{written}\nB\t{far}\n", posts=notation)
    assert network.lines["s"]["A"] == pytest.approx(km, abs=1e-6)


@pytest.mark.parametrize(
    ("header", "notation", "is_noted"),
    [("km", "m", True), ("km (m)", "m", False), ("Miles", "miles.chains", False)],
)
def test_a_unit_that_overrules_the_headers_is_noted(header, notation, is_noted):
    _, notes = read(f"station,{header}\nA,0\nB,60\n", posts=notation)
    assert ("as --posts says, and not in" in notes) == is_noted


@pytest.mark.parametrize(
    ("header", "written", "message"),
    [
        ("km", "12+35", "--posts km or --posts feet"),
        ("km", "12-350", "may be a range"),
        ("km", "3m 80ch", "a mile has 80 ch"),
        ("Mileage", "22.34", "has no unit.*miles.chains"),
        ("Chainage (ft)", "12+345", "not hundreds of feet"),
        ("Miles", "12+345", "cannot be read in miles"),
        ("pk", "D+936", "not a number"),
    ],
)
def test_a_post_in_doubt_is_refused(header, written, message):
    with pytest.raises(InputError, match=f"row 2: .*{message}"):
        read(f"station\t{header}\nA\t{written}\nB\t900 km\n")


def test_miles_and_chains_in_columns_of_their_own():
    assert hops("ELR,Station,Miles,Chains\nX,A,10,0\nX,B,22,40\n") == {"AB": 20.1168}
    with pytest.raises(InputError, match="chains go with whole miles"):
        read("station,km,chains\nA,10,0\nB,22,40\n")


NATIONAL = """\
STRECKE_NR,RICHTUNG,KM_I,KM_L,BEZEICHNUNG,STELLE_ART,GEOGR_BREITE,GEOGR_LAENGE
0100,0,100000000,"0,0 + 0",Süd,Bf,50.0,9
0100,1,100820016,"8,2 + 16",Straße,Hp,50.07,9
0100,2,100820040,"8,2 + 40",Straße,Hp,50.07,9
0100,0,101500000,"15,0 + 0",Höhe,Bf,50.13,9
0200,0,100000000,"0,0 + 0",Alone,Bf,51,9
0300,0,100000000,D+936,Odd,Bf,51,9
0300,0,100000000,"1,0 + 0",#N/A,Bf,510,9
0300,0,100000000,2,0 + 0,Split,Bf,51,9
"""


def test_one_line_is_taken_whatever_is_wrong_in_the_others():
    network, notes = read(NATIONAL, "cp850", lines=("100",))
    assert network.lines == {"0100": {"Süd": 0, "Straße": 8.216, "Höhe": 15}}
    assert "row 4: Straße is also in row 3, and is taken once" in notes
    with pytest.raises(InputError, match=r"(?s)row 7: .*row 8: .*#N/A.*row 9: "):
        read(NATIONAL, lines=("0300",))
    with pytest.raises(InputError, match="unknown line '0110'; did you mean"):
        read(NATIONAL, lines=("0110",))
    with pytest.raises(InputError, match="--column line=HEADER"):
        read("station,km\nA,0\nB,5\n", lines=("Main",))


def test_a_whole_list_that_is_refused_offers_one_line():
    rows = [f"L{n},S{n},0" for n in range(30)] + ["L7,T,5"]
    with pytest.raises(InputError, match=r"9 more problems\n.*30 lines.*--line L7"):
        read("\n".join(["line,station,km", *rows]))


def test_a_hop_shorter_than_the_straight_line_is_lengthened_and_told():
    table = northward(("A", 0, 0), ("B", 10.2, 10.2), ("C", 11.28, 13.89), ("D", 20, 22.6))
    assert hops(table) == {"AB": 10.2, "BC": 3.69, "CD": 8.72}
    network, notes = read(table)
    assert network.lines["s"]["C"] == 11.28
    assert "row 4: B and C are 1.08 km apart by their km posts, but 3.69 km" in notes
    assert "distance_km" in notes


def test_a_break_is_found_across_a_site_without_coordinates():
    table = "station,km,lat,lon\nA,0,56,24\nB,1,,\nC,4,56.05396,24\n"
    assert hops(table) == {"AB": 1.5, "BC": 4.5}


def test_a_given_distance_overrides_the_posts():
    table = "station,km,lat,lon,distance_km\nA,0,56,24,\nB,1,56.03,24,{}\nC,9,56.1,24,\n"
    assert (hops(table.format(3.9)), read(table.format(3.9))[1]) == ({"AB": 3.9, "BC": 8}, "")
    assert "taken as given" in read(table.format(2))[1]
    with pytest.raises(InputError, match="counts from the first row"):
        read("station,km,distance_km\nA,10,0\nB,15,5\nC,22,12\n")


def test_other_signs_of_a_break_are_told():
    assert "row 3: the km post of A marks a break" in read('station,km\nA,"7,5 + 1587"\nB,9.4')[1]
    assert "if the posts jump here" in read(northward(("A", 0, 0), ("B", 143.8, 4)))[1]


RESTART = [("A", 0, 0), ("B", 14, 14), ("C", 27, 27), ("D", 40, 40), ("E", 9, 49), ("F", 21, 61)]


@pytest.mark.parametrize(
    "table",
    [
        northward(*RESTART),
        northward(*RESTART[:5]),
        "station,km\n" + "\n".join(f"{name},{km}" for name, km, _ in RESTART),
        "station,km\nA,0\nB,14\nC,27\nD,40\nE,35\nF,20\nG,5",
        "station,km,distance_km\nA,0,\nB,14,15\nC,27,\nD,40,\nE,9,\nF,21,",
    ],
)
def test_posts_that_start_again_are_refused(table):
    with pytest.raises(InputError, match=r"row 6: the km posts start again at E.*distance_km"):
        read(table)


@pytest.mark.parametrize("seed", range(12))
def test_shuffled_rows_are_sorted_unless_their_posts_start_again(seed):
    sites = random.Random(seed).sample(RESTART, len(RESTART))
    true_posts = northward(*((name, north_km, north_km) for name, _, north_km in sites))
    assert list(hops(true_posts)) == ["AB", "BC", "CD", "DE", "EF"]
    with pytest.raises(InputError, match="start again"):
        read(northward(*sites))


def test_a_list_that_was_sorted_across_a_restart_is_refused():
    with pytest.raises(InputError, match="start again"):
        read(northward(*sorted(RESTART, key=lambda site: site[1])))


def test_two_names_at_one_place_are_one_site_only_if_coordinates_agree():
    table = northward(("Low Level", 0, 0.1), ("A", 0, 0), ("B", 5, 4.9))
    assert (hops(table), "A serves both" in read(table)[1]) == ({"AB": 5}, True)
    with pytest.raises(InputError, match=r'both at km 0; .*--ignore "row 2"'):
        read(northward(("Far", 0, 3), ("A", 0, 0), ("B", 5, 5)))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("X,A,0,,,,\nX,M,2,mast,,,\nY,A,0,,,,\nY,M,3,mast,,,", "M is also in row 3"),
        ("X,A,0,,,56,24\nX,B,2,,,,\nY,A,0,,,57,24\nY,C,3,,,,", "111 km away"),
        ("X,A,0,,,,\nX,B,2,,1,,\nY,B,0,,1,,\nY,C,3,,,,", "give all of it in one row"),
        ("X,A,0,,,,\nX,B,2,,1,,\nX,B,2,,2,,", "give all of it in one row"),
        ("X,A,0,,,,\nX,B,2,tunnel,,,", "station, mast or crossing, not 'tunnel'"),
        ("X,A,0,,,,\nX,B,2,,1.5,,", "counts E1s"),
        ("X,A,0,mast,,,\nX,B,2,mast,,,", "has no station"),
    ],
)
def test_what_would_join_or_drop_something_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        read(f"line,site,km,kind,e1,lat,lon\n{rows}\n")


def test_kinds_under_an_unknown_header_are_not_passed_over():
    with pytest.raises(InputError, match="--column kind=Sort"):
        read("site,km,Sort\nA,0,station\nM,4,mast\nB,9,station\n")


UNKNOWN = b"""Stations of the North, 2024
Ref;Place;Place;Length;Cable;Wher;Line
1;Alder;x;400;old;0;North
2;Birch;y;250;old;9,5;North
3;Cedar;z;300;new;4;South
"""


def test_columns_and_lines_are_picked_from_lists():
    found = survey(UNKNOWN, "t.csv")
    assert found.recognized == {"line": "column G"}
    assert found.columns["column B"].label == "Place: Alder, Birch, Cedar"
    choices = found.choices({"station": "column B", "km": "column F", "line": "column G"})
    assert found.lines(choices) == {"North": 2, "South": 1}
    with collected():
        network = formats.read(UNKNOWN, "t.csv", None, StationOptions(lines=("North",)), choices)
    assert network.lines == {"North": {"Alder": 0, "Birch": 9.5}}
    with pytest.raises(InputError, match="Place is picked both as 'Site' and 'Line'"):
        found.choices({"station": "column B", "line": "column B"})
    assert set(MEANINGS) == set(COLUMNS.keys)


def test_a_recognized_column_without_a_unit_is_not_taken_for_km():
    table = b"station,position\nA,0\nB,9"
    found = survey(table, "t.csv")
    with pytest.raises(InputError, match="has no unit"):
        formats.read(table, "t.csv", None, StationOptions(), found.choices(found.recognized))


def test_a_distance_in_a_shuffled_list_counts_from_the_site_before():
    rows = ["C,11,56.125,24,3.9", "A,0,56,24,", "D,20,56.2,24,", "B,10,56.09,24,"]
    table = "\n".join(["station,km,lat,lon,distance_km", *rows])
    assert hops(table) == {"AB": 10, "BC": 3.9, "CD": 9}


@pytest.mark.parametrize("lon", ["0", "24.1"])
def test_half_a_coordinate_is_none(lon):
    assert hops(f"station,km,lat,lon\nA,0,56,24\nB,5,,{lon}\n") == {"AB": 5}


def test_a_marked_break_stays_in_the_networks_description():
    assert "break at A" in read('station,km\nA,"7,5 + 1587"\nB,9.4')[0].description
