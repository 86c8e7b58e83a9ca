import pytest

import planner
from networks import REFERENCE
from planner import formats


def problems(text):
    with pytest.raises(planner.InputError) as caught:
        formats.read(text.encode(), "net.yaml")
    return [str(problem) for problem in caught.value.problems]


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


CASES = [
    (
        "attenuator_db: 5, port",
        "atenuator_db: 5, port",
        "unknown key 'atenuator_db'; did you mean 'attenuator_db'",
    ),
    ("length_km: 21,", "length_km: 21, length_km: 22,", "the key 'length_km' is repeated"),
    ("id: L3", "id: L1 ", "the id 'L1' is repeated"),
    ("b: Crossing, length_km: 4.5,", "b: Crossing,", "the length is missing"),
    ("length_km: 21", "length_km: -21", "length_km must be at least"),
    ("length_km: 21", "length_km: .nan", "'.nan' is not a number"),
    ("length_km: 21", "length_km: 1e999", "not a finite number"),
    ("length_km: 21", "length_km: 21 dB", "cannot be read as km"),
    ("length_km: 21", "length_km: 21,5", "write decimals with a point"),
    ("length_km: 21", "length_km: true", "'true' is not a number"),
    (
        "conductor_mm: 0.9",
        "conductor_mm: 2",
        "conductor_mm (2) must be less than insulated_mm (1.8)",
    ),
    ("splitter: 4.3", "splitter: 4,3", "write decimals with a point"),
    ("star_quad", "starquad", "did you mean 'star_quad'"),
    ("insulation: ldpe", "insulation: ldpee", "did you mean 'ldpe'"),
    ("lay_mm", "lay", "did you mean 'lay_mm'"),
    ("medium: fiber", "medium: glass", "unknown medium 'glass'"),
    ("system: shdsl", "system: S-1.1", "S-1.1 runs on fiber, but trunk is twisted pair"),
    ("system: L-1.2", "system: L-12", "did you mean 'L-1.2'"),
    ("cable: old-fiber", "cable: old-fibre", "did you mean 'old-fiber'"),
    ("b: Crossing", "b: Crosing", "unknown node 'Crosing'; did you mean 'Crossing'"),
    ("a: Olaine, b: Crossing", "a: Crossing, b: Crossing", "both ends are 'Crossing'"),
    ("Olaine: 21.9", "Olaine: near", "'near' is not a number"),
    ("length_km: 21,", "length_km: 21, regenerators_km: [30],", "not within its 21 km"),
    ("type: e1,", "type: t1,", "unknown type 't1'"),
    ("ethernet, rate_mbps: 10", "ethernet ", "rate_mbps is missing"),
    ("format: 1", "format: 2", "from a newer Railspan"),
    ("reserve_db: 3", "reserve_db: ", "reserve_db is empty"),
    ("tx_max_dbm: 0, ", "", "tx_max_dbm is missing"),
]


@pytest.mark.parametrize(("old", "new", "cause"), CASES)
def test_one_mistake_gives_one_message_with_its_line(old, new, cause):
    [problem] = problems(REFERENCE.replace(old, new, 1))
    assert cause in problem
    line = line_of(REFERENCE, old) - (not new)  # a missing key is told where its entry starts
    assert problem.startswith(f"net.yaml, line {line}: ")


def test_every_mistake_is_told_at_once():
    text, chosen = REFERENCE, [CASES[i] for i in (0, 2, 3, 4, 10, 17, 18, 23)]
    for old, new, _ in chosen:
        text = text.replace(old, new, 1)
    found = problems(text)
    assert len(found) == len(chosen)
    assert all(any(cause in problem for problem in found) for *_, cause in chosen)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("- 1", "not a network"),
        ("name: x", "links is missing"),
        ("links: []", "at least 1"),
        ("links: [5]", "`key: value` pairs"),
        ("links:\n\t- a", "not tabs"),
        ("links: [{a: A", "not valid YAML"),
        ("a: 1\n---\nb: 2", "second document"),
        ("links: *nowhere", "no anchor"),
    ],
)
def test_what_is_no_network_at_all(text, cause):
    assert cause in problems(text)[0]


def test_names_stay_as_written_through_every_format():
    names = ["NO", "007", "1e3", "=SUM(A1)", "12:30", "<script>", "'+x", "2024-01-01", "[a]"]
    links = "".join(
        f'- {{a: "{n}", b: yes, length_km: 1, cable: G652D, system: s-1.1}}\n' for n in names
    )
    network = formats.read(
        f"links:\n{links}".replace('"NO"', "NO").replace('"007"', "007").encode(), "n.yaml"
    )
    for name in ("n.yaml", "n.xlsx", "n.csv"):
        again = formats.read(formats.write(network, name), name)
        assert [(link.a, link.b) for link in again.links] == [(n, "yes") for n in names]


def test_no_break_spaces_are_spaces():
    pasted = REFERENCE.replace(": ", ":\xa0")
    assert formats.read(pasted.encode(), "n.yaml") == formats.read(REFERENCE.encode(), "n.yaml")


def test_anchors_and_merges_work():
    text = """
    links:
    - &one {a: A, b: B, length_km: 800m, cable: g652d, system: S-1.1}
    - {<<: *one, a: C}
    """
    assert [(k.id, k.length_km) for k in formats.read(text.encode(), "n.yml").links] == [
        ("A-B", 0.8),
        ("C-B", 0.8),
    ]
