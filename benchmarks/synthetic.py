"""Large seeded networks, as the data of a network file."""

import random

_KINDS = [
    *[("g652d", system, 90) for system in ("S-1.1", "L-1.1", "L-1.2") * 2],
    *[("quad-0.9", "e1", 1.2), ("belden-cx3c1", "stm-1e", 1.2)],
]
_DSL = [("quad-0.9", "shdsl", 9), ("awg26", "adsl2+", 5), ("awg24", "vdsl2-17a", 2)]


def mixed_links(count):
    """Rings of 20 in a row. A fifth of the links are xDSL, and about half of all fail."""
    rng, links = random.Random(0), []
    for i in range(count):
        cable, system, longest_km = rng.choice(_DSL if i % 5 == 0 else _KINDS)
        first = i - i % 20 - i // 20
        link = {"id": f"L{i}", "a": f"N{first + i % 20}", "b": f"N{first + (i + 1) % 20}"}
        link |= {"length_km": round(rng.uniform(0.05, longest_km), 4)}
        link |= {"cable": cable, "system": system}
        links.append(link | ({"required_kbps": 2048} if i % 5 == 0 else {}))
    return {"links": links}


def linked_rings(rings=50, size=20, services=1000):
    """STM-16 rings in a row, each joined to the next by two links, with protected E1s."""
    rng = random.Random(0)
    ends = [((r, i), (r, (i + 1) % size)) for r in range(rings) for i in range(size)]
    ends += [((r, size // 2 + k), (r + 1, 1 - k)) for r in range(rings - 1) for k in (0, 1)]
    names = [f"R{r}-{i}" for r in range(rings) for i in range(size)]
    fiber = {"cable": "g652d", "system": "S-16.1"}
    links = [
        {"a": "R{}-{}".format(*a), "b": "R{}-{}".format(*b), "length_km": rng.randint(2, 15)}
        | fiber
        for a, b in ends
    ]
    pairs = (rng.sample(names, 2) for _ in range(services))
    protected = {"type": "e1", "protected": True}
    return {
        "links": links,
        "services": [{"id": f"S{i}", "a": a, "b": b} | protected for i, (a, b) in enumerate(pairs)],
    }
