"""`induction`: the voltage that AC traction induces in a cable, and the isolators that it needs."""

from math import ceil, pi, sqrt

from planner.classroom.draw import Draw, clear_of_whole, require
from planner.classroom.solution import WorkedSolution
from planner.links.trackside import catenary, earth_return
from planner.links.trackside.limits import DEFAULT_LIMITS, voltage_limits

_FREQUENCY_HZ = 50
_CONTACT_WIRE = earth_return.Wire(0, 6)
_MOST_SECTIONS = 9


def make(draw: Draw) -> WorkedSolution:
    w = WorkedSolution()
    w.task += [
        "A copper cable runs obliquely beside a 25 kV railway. One substation is out, so the "
        "section is fed from one end, with its trains evenly spaced. Find the mean current along "
        "the cable, and its mutual inductance with the contact wire.",
        "Find the voltage that is induced along the cable in operation, and in a short circuit "
        "beyond its far end. Lastly, find how many isolating transformers must divide it, so that "
        "equal shares of both voltages are within their limits.",
    ]
    w.cautions.append(
        "The limits were not checked against ITU-T K.68, and this is no safety calculation."
    )
    length_km = draw.number("length_km")
    require(length_km >= 0.1, "the cable is shorter than 100 m")
    w.given("Length of the cable, along the track", "l", length_km, "km")
    current_a, ohm_km = _current(w, draw, length_km), _coupling(w, draw)
    rails, sheath = draw.number("rail_factor"), draw.number("screening_factor")
    require(0 < rails <= 1 and 0 < sheath <= 1, "a screening factor is not between 0 and 1")
    fault_a, fault_s = draw.number("fault_current_a"), draw.number("fault_s")
    require(fault_a > current_a, "the short circuit draws less than the trains")
    limits = voltage_limits()[DEFAULT_LIMITS]
    limit_v, fault_limit_v = limits.limit_v, limits.in_fault_v(fault_s)
    w.given("Screening factor of the rails", "k_r", rails)
    w.given("Screening factor of the sheath", "k_s", sheath)
    w.given("Short-circuit current", "I_f", fault_a, "A")
    w.given("Lasting limit", "U_o", limit_v, "V")
    w.given(f"Limit for a fault of {fault_s:g} s", "U_f", fault_limit_v, "V")

    ohm = ohm_km * length_km * rails * sheath
    volts, fault_v = ohm * current_a, ohm * fault_a
    w.step("Voltage in operation", "E_o = Z * I * l * k_r * k_s", volts, "V")
    w.step("Voltage in a short circuit", "E_f = Z * I_f * l * k_r * k_s", fault_v, "V")
    excess = max(volts / limit_v, fault_v / fault_limit_v)
    require(excess > 1, "the cable needs no isolator")
    require(excess < _MOST_SECTIONS, f"the cable needs more than {_MOST_SECTIONS} sections")
    require(clear_of_whole(excess), "a section is just at its limit")
    longest = "l_max = l / max(E_o / U_o, E_f / U_f)"
    w.step("Longest section, at the mean voltage per km", longest, length_km / excess, "km")
    w.step("Isolating transformers", "n = ceil(l / l_max) - 1", ceil(excess) - 1)

    for symbol in ("I_0", "I", "M"):
        w.ask(symbol)
    w.ask("Z", slips=[(ohm_km / (2 * pi), "the frequency is used for the angular one")])
    w.ask("E_o", slips=[(volts / rails, "the rails' screening is left out")])
    w.ask("E_f", slips=[(fault_v / rails, "the rails' screening is left out")])
    w.ask("l_max")
    w.ask("n", slips=[(ceil(excess), "that is the number of sections")])
    return w


def _current(w: WorkedSolution, draw: Draw, length_km: float) -> float:
    trains, drop_v = draw.whole("trains"), draw.number("drop_v")
    fed_km, from_km, line_ohm_km = map(draw.number, ("fed_km", "from_km", "line_ohm_km"))
    require(trains and drop_v and line_ohm_km, "no current flows")
    require(from_km + length_km <= fed_km, "the cable goes beyond the feeding section")
    w.given("From the substation to the cable", "s", from_km, "km")
    w.given("Length of the feeding section", "L", fed_km, "km")
    w.given("Trains", "m", trains)
    w.given("Voltage lost at the last train", "U_d", drop_v, "V")
    w.given("Impedance of the line, at the trains' power factor", "z", line_ohm_km, "ohm/km")
    feeder_a = catenary.feeder_current_a(trains, drop_v, fed_km, line_ohm_km)
    mean_a = feeder_a * catenary.mean_share(fed_km, from_km, length_km)
    w.step("Current at the substation", "I_0 = 2 * m * U_d / ((m + 1) * L * z)", feeder_a, "A")
    w.step("Mean current along the cable", "I = I_0 * (1 - (2 * s + l) / (2 * L))", mean_a, "A")
    return mean_a


def _coupling(w: WorkedSolution, draw: Draw) -> float:
    near_m, far_m, soil_ohm_m = map(draw.number, ("near_m", "far_m", "soil_ohm_m"))
    require(10 <= near_m <= far_m < 3 * near_m, "the distances are not from 10 m, and within 1:3")
    require(soil_ohm_m, "the soil has no resistivity")
    w.given("Distance from the track at the start", "x_1", near_m, "m")
    w.given("Distance from the track at the end", "x_2", far_m, "m")
    w.given("Resistivity of the soil", "rho", soil_ohm_m, "ohm*m")
    w.given("Frequency", "f", _FREQUENCY_HZ, "Hz")
    earth, distance_m = earth_return.Earth(_FREQUENCY_HZ, soil_ohm_m), sqrt(near_m * far_m)
    h_km = earth_return.textbook_h_km(earth, distance_m)
    ohm_km = 2 * pi * _FREQUENCY_HZ * h_km
    w.step("Equivalent distance", "x = sqrt(x_1 * x_2)", distance_m, "m")
    inductance = "M = 1e-4 * ln(1 + 6e5 * rho / (f * x^2))"
    w.step("Mutual inductance", inductance, h_km, "H/km", handy=(1000, "mH/km"))
    w.step("Mutual impedance", "Z = 2 * pi * f * M", ohm_km, "ohm/km")
    exact_ohm_km = abs(earth_return.oblique_ohm_km(earth, _CONTACT_WIRE, near_m, far_m))
    w.remarks.append(
        f"By complex depth, averaged along the cable and with the contact wire "
        f"{_CONTACT_WIRE.height_m:g} m high, the mutual impedance is {exact_ohm_km:.4f} Ω/km."
    )
    return ohm_km
