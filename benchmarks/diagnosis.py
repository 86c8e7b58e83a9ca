"""Inject seeded single faults into the virtual lab, and print what diagnosis made of them.

    python benchmarks/diagnosis.py [FAULTS] [--polls-only]

This is simulation: it shows that the rules fit the lab's physics, not how they do in the field.
"""

import sys
from collections import Counter

import planner
from planner.lab.virtual import CAUSES
from planner.lab.virtual.trial import SIZES_DB, trial

NETWORKS = ("lab-ring", "latvia-ring")


def main() -> None:
    count = next((int(word) for word in sys.argv[1:] if word.isdigit()), 1000)
    with_tests = "--polls-only" not in sys.argv
    plans = [planner.plan(planner.load(name)) for name in NETWORKS]
    outcomes = [trial(plans[seed % len(plans)], seed, with_tests) for seed in range(count)]

    table = Counter((outcome.fault.cause, outcome.named) for outcome in outcomes)
    named = [*CAUSES, *sorted({name for _, name in table} - set(CAUSES))]
    print("| injected \\ first finding |", " | ".join(n.replace("_", " ") for n in named), "|")
    print("|---|" + "--:|" * len(named))
    for cause in CAUSES:
        cells = (str(table[cause, name] or "") for name in named)
        print(f"| {cause.replace('_', ' ')} |", " | ".join(cells), "|")

    right = sum(table[cause, cause] for cause in CAUSES)
    healthy = sum(outcome.healthy_links for outcome in outcomes)
    alarms = sum(outcome.false_alarms for outcome in outcomes)
    print(f"\nSimulated: {count} faults of {SIZES_DB[0]} to {SIZES_DB[1]} dB on", *NETWORKS)
    print(f"Right link and cause first: {right} ({right / count:.1%})")
    print(f"Healthy links with a finding: {alarms} of {healthy} ({alarms / healthy:.2%})")


if __name__ == "__main__":
    main()
