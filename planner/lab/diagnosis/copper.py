"""What is wrong with a pair or a coax."""

from collections.abc import Iterator
from math import inf

from planner.lab.diagnosis.finding import Case, Finding, Test, is_loss_test, listed
from planner.lab.diagnosis.signal import signal, standing_tests
from planner.lab.measurement import STEP_DB
from planner.lab.prediction import tested_loss

# All assumed. Modems count in whole dB, and copper's loss moves with its temperature.
_MODEM_STEP_DB = 2.0
_SEASON_SHARE = 0.08
_RATE_STEP_SHARE = 0.1


def findings(case: Case) -> Iterator[Finding]:
    """More loss explains a lower margin, so noise is named only where the loss is as it was."""
    signs = [sign for sender in case.senders if (sign := signal(case, sender))]
    lost = [sign.evidence for sign in signs if not sign.arrives and sign.time == max(signs).time]
    tests = standing_tests(case)
    if lost:
        is_open = any(test.excess_db == inf for test in tests)
        others = ("wet_pair", "noisy_pair") if case.planned.medium == "twisted_pair" else ()
        action = "Locate the break with a TDR or a bridge."
        if not is_open:
            action = (
                "Check that the far end has power, then test the loss: an open line passes "
                f"nothing, and a wet or noisy one does. {action}"
            )
        evidence = f"{listed(list(dict.fromkeys(lost)))}."
        yield case.finding("cut", evidence, action, alternatives=() if is_open else others)
    elif added := _added_loss(case, tests):
        yield added
    elif noise := _noise(case, tests):
        yield noise


def _is_high(case: Case, test: Test) -> bool:
    """The limit is a model's figure with no allowance in it, so a little above is no fault."""
    spread_db = 3 * tested_loss(case.planned, test.reading).sigma_db
    return test.is_high and test.excess_db > max(spread_db, STEP_DB)


def _added_loss(case: Case, tests: list[Test]) -> Finding | None:
    found = [(t.excess_db, f"A loss test finds {t}.") for t in tests if _is_high(case, t)]
    for row in case.rows:
        if row.quantity == "attenuation_db" and row.measured and not is_loss_test(row):
            rise_db = case.history.change(row.reading) or 0
            start = f"The modem at {row.receiver} reports {row.measured:g} dB of attenuation"
            if rise_db >= max(_MODEM_STEP_DB, _SEASON_SHARE * row.measured):
                found.append((rise_db, f"{start}, {rise_db:.0f} dB more than at the baseline."))
            elif row.verdict == "fail":
                excess_db = row.measured - (row.predicted or 0)
                found.append((excess_db, f"{start}, {excess_db:.0f} dB more than predicted."))
    if not found:
        return None
    evidence = " ".join(text for _, text in found[:2])
    size_db = min((size for size, _ in found if size < inf), default=None)
    if case.planned.medium == "coax":
        action = "Check the connectors, and look for a kink or water with a TDR."
        return case.finding("high_loss", evidence, action, size_db=size_db)
    action = (
        "Measure the insulation resistance and the capacitance: water lowers one and raises the "
        "other. If both are normal, look for a bad joint or a bridged tap with a TDR."
    )
    return case.finding("wet_pair", evidence, action, size_db=size_db, alternatives=("high_loss",))


def _noise(case: Case, tests: list[Test]) -> Finding | None:
    found, size_db = [], None
    as_planned = case.planned.budget.verdict == "pass"
    for row in case.rows:
        change = case.history.change(row.reading) or 0
        is_short = row.verdict == "fail" and as_planned
        if row.quantity == "snr_margin_db" and row.measured is not None:
            start = f"The SNR margin at {row.receiver} is {row.measured:g} dB"
            if -change >= _MODEM_STEP_DB and not _has_sped_up(case):
                size_db = -change
                found.append(f"{start}, {size_db:.0f} dB less than at the baseline.")
            elif is_short:
                found.append(f"{start}, where {row.limit:g} dB is needed.")
        elif row.quantity.startswith("rate_") and row.measured:
            start = f"The rate from {row.sender} is {row.measured:g} kbit/s"
            if -change >= _RATE_STEP_SHARE * (row.measured - change) > 0:
                found.append(f"{start}, down from {row.measured - change:g}.")
            elif is_short:
                found.append(f"{start}, where {row.limit:g} are needed.")
    if not found and tests and (down := _is_down(case)):
        found.append(down)
    if not found:
        return None
    action = "Measure the noise on the idle pair, and its balance. Try another pair in the cable."
    evidence = " ".join(found[:2])
    if tests or any(row.quantity == "attenuation_db" and row.measured for row in case.rows):
        evidence += " The loss is as it should be."
        return case.finding("noisy_pair", evidence, action, size_db=size_db)
    action = f"Read the attenuation: if it is high too, the pair is wet. {action}"
    return case.finding("noisy_pair", evidence, action, size_db=size_db, alternatives=("wet_pair",))


def _has_sped_up(case: Case) -> bool:
    """A line that is set to a higher rate gives up margin for it."""
    return (case.history.change(case.latest("rate_down_kbps", case.senders[0])) or 0) > 0


def _is_down(case: Case) -> str | None:
    rows = (r for r in case.rows if r.quantity == "oper_status" and r.verdict == "fail")
    is_dsl = any(row.quantity == "snr_margin_db" for row in case.rows)
    return next(("The line does not train." for _ in rows if is_dsl), None)
