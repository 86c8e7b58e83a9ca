# The words for each topic of a `Remark`, in Python's format syntax. sentences.py has the further
# formats, such as `words`. After a list, a number says how many of its items are shown.

# --- On one reading ---
dark: no signal
absent: the instrument gave no value
over_range: beyond the instrument's range
implausible: the instrument gave an impossible value
unconfirmed: its profile was learned from a MIB, and no meter reading has confirmed it
stale: "read on {time:%Y-%m-%d %H:%M} UTC, when it was: {verdict:words}"
one_fiber_only: the link needs two fibers, and only one was measured
negative_loss_test: "a negative loss: the reference has gone bad"
negative_loss: a negative loss
against_measured_loss: held against the link's measured_loss_db
no_span_named: "the link is regenerated and no span is named: held against the worst"
too_low: less than any such cable loses
band_average: an average over the band, where the plan's figure is for one frequency
no_upstream_attenuation: the plan has no upstream attenuation
from_measured_tx: predicted from the measured Tx, {tx_dbm:z.1f} dBm
from_tx_range: predicted from the interface's Tx range
below_sensitivity: below what the receiver needs
overloaded: overloaded
more_loss_than_planned: more loss than planned
through_one_span: through span {span} alone
gain: more arrives than is sent
tx_less_rx_too_low: Tx less Rx is less than any such cable loses
of_the_last_span: of the span at this end
no_alarm: no alarm; the level is not measured
alarms: "{names}"
alarms_from_elsewhere: "{names}: no defect of this port's own"
down_with_a_level: the port is down although it shows a level; it may be shut down, or that level may be an old one
port_state: the port is {state}; the level is not measured
port_state_unknown: the port is in no known state; the level is not measured
no_error_objective: G.826 sets no objective for errored seconds above 160 Mbit/s; count BBE and SES
no_time_to_count: the test had no time in which to count these
error_ratio: ratio {found:.2g} against G.826's {allowed:.2g} (unchecked)
short_error_test: "{ratio}, which is meant for a month"
delay_too_short: "quicker than the cable: is there a loop nearer by?"
delay_too_long: "longer than planned: a round trip, another route, or buffers"

# --- On a trace ---
no_end: the trace shows no end
fiber_too_long: the fiber is longer than the plan's
fiber_ends_early: the fiber ends early
trace_cut_short: the trace does not end where {link} does
seen_both_ways: mean of both directions
seen_one_way: from one end only
measured_on_curve: mean of both directions, read on the curve where no event is listed
other_end_outdated: the mean as it was, and the change that one end has shown since
has_risen: "{db:.2f} dB more than on {time:%Y-%m-%d}"
has_fallen: "{db:.2f} dB less than on {time:%Y-%m-%d}"
shorter_than_neighbors: shorter than its neighbors, which have {km:.2f} km
shorter_than_it_was: shorter than on its earlier trace, which had {km:.2f} km
same_from_both_ends: as long from the other end, and so not broken
between_joints: between {before} and {after}
joint_at: "{name} (km {km:z.2f})"
the_end: "{site}"
reel_in_doubt: a part of the trace looks like a reel, without which the fiber is too short
reel_found: a reel that nobody declared was taken off; if that was cable, import again with --launch 0 --receive 0
reel_by_length: >-
  a reel was taken off only because the fiber is longer than planned, and nothing reflects where it
  ends. If that is a splice, the plan is too short, and every place is off; import again with --launch
  and --receive
is_a_copy: its curve is a copy of another trace's, so one of the two was not measured
against_joints: the joints as built lie as if it was traced from the other end, and then every place is mirrored
may_be_exchanged: >-
  fibers {one} and {other} may have each other's number at one end, which would halve a bad splice; trace
  them again
splice_reflects: a fusion splice does not reflect
over_assumed_limit: over the assumed {limit:g} dB; set {setting} to make that a limit
by_header: that it was traced from {sender} rests on the header alone
by_drums: that it was traced from {sender} rests on the planned drums alone
by_default: that it was traced from {sender} is only assumed
patch: connector {number}
splice: splice {number}
connector: connector
named_loss: "{name}"
unplanned: unplanned

# --- On a copper test or sweep ---
predicted_from_measured_loss: predicted from the link's measured_loss_db
above_prediction: >-
  {by_db:.1f} dB more than predicted, where the tolerance is {tolerance_db:.1f} dB ({share:.0%} and the
  test's uncertainty)
below_prediction: >-
  {by_db:.1f} dB less than predicted, where the tolerance is {tolerance_db:.1f} dB ({share:.0%} and the
  test's uncertainty)
frequency_too_low: tested only far below the system's {nominal_hz:hertz}
above_the_band: over its limit, but far above the frequencies that the system uses
notch: the sweep dips by {by_db:.0f} dB at {at_hz:hertz}, as a bridged tap or a bad joint makes it
length_differs: by its delay the cable is {km:meters} long, where {planned_km:meters} are planned
sweep_length: >-
  by its delay the cable is {line.length_by_delay_km:meters} long, not {line.length_km:meters}, or it is
  another cable; every figure per km is out by as much
sweep_coarse: >-
  the points lie too far apart to follow the phase, so the length is not checked, and R, L, C and G
  rest on it; sweep with more points
sweep_not_uniform: >-
  open and short give a negative L or C, which no uniform cable has: the pair has a bad joint or a
  break, or its far end was not shorted. R, L, C and G are left out
joint_may_be_hidden: >-
  if the excess is a bad joint near the far end, open and short show only a part of its loss; sweep
  it through
sweep_noisy: "{left_out:,} of the {points:,} points lie in the analyzer's noise, and are left out"
sweep_loss_only: >-
  no reflection was measured, so the loss includes the mismatch between the instrument and the cable
sweep_open_alone: >-
  with an open end alone the loss is an estimate, half the return loss, and a break near the far
  end would look the same; sweep it shorted too

# --- How the end of a trace is known ---
known_by_flag: --from
known_by_name: its name
known_by_joints: the joints as built
known_by_others: the other traces
known_by_headers: its header
known_by_header: its header alone
known_by_drums: the planned drums alone
known_by_default: "nothing: assumed"

# --- On a cable's traces ---
no_trace_from: "{link}: no fiber is traced from {end}, so a gainer may hide or swell a splice."
end_lacking: "{link}: not traced from {end} at {nms} nm: {fibers:fibers}."
ends_do_not_line_up: >-
  {link}: the joints as seen from its two ends do not line up, so each end is judged alone. Is a reel
  left on, or an end misnamed?
direction_in_doubt: "{link}: {doubt}. If it was not, every place is mirrored; import it again with --from."
on_traces: "{link}: {said}."
on_some_traces: "{link}, {fibers:fibers}: {said}."
batch_corrected: Batch {batch} had the same traces, understood otherwise, and is withdrawn.
it_is: It is {said}.
is_new: That is {rise}.
place_may_be_mirrored: "The place may be mirrored: {doubt}."
event_reflects: "{event:subject} at {where} reflects {row.measured:.0f} dB, where {row.limit:g} dB is the most."
splices_average: >-
  Its splices average {row.measured:.2f} dB at {row:tuning}, where {row.limit:g} dB is the most.
do_splice_the_worst_again: Make its worst splices again.
do_mend_cracked_splice: A fusion splice does not reflect, so it is cracked or mechanical. Make it again.
do_find_reflection: Look there for a crack, a mechanical splice or a connector that the plan lacks.

# --- On all the readings ---
of_file: "{note}"
left_out: "The readings of {links:4} are left out: the plan has no such link now."
plan_fails: The plan fails {links:4} for {check:words}, which no level can show.
from_the_future: >-
  {link}: a reading is dated {time:%Y-%m-%d %H:%M} UTC, which is still to come. If its table is in
  another time zone, withdraw it and import it again with --timezone.
undated_repeat: >-
  A file with no dates has the same readings as batch {batch}, so it was NOT stored again. If it is
  a new test, give it a `date` or `time` column.
listed_unread: its row has no value
others_count_against_run: >-
  {link} is on {strands} {own:12} of {runs:4}. The others count against the run, and against any link that is on them.
measured_as: "{link} is on {strands} {numbers:12}, measured as {named}: {verdict:words}."
run_not_measured: "{run}, {start} to {end}: {strand}s not measured: {numbers}."
measured_between: It was measured between {a} and {b}.
against_prediction: no system is named, so the limit is the predicted loss and {share:.0%} more (assumed)
joints_of_no_run: "{link} is on no run, and only a run has joints_km."
joints_of_too_few: >-
  {link}, {ends[0]} to {ends[1]}: it takes whole traces of two fibers or more to tell joints from faults.
joints_may_be_mirrored: >-
  {link}, {ends[0]} to {ends[1]}: the joints may be mirrored. Import the traces again with --from.
joints_of_another_length: >-
  {link}, {ends[0]} to {ends[1]}: the traces are not as long as the cable. Settle its length and the reels first.
joints_not_all_along: >-
  {run} is not traced from {start} to {end}, and joints_km must give the joints of all of it.
fibers_skipped: "{link}: the numbering skips {fibers:12}, so nothing is known of those."
wavelength_lacking: "{link}: not measured at {nm:g} nm: {fibers:fibers}."
direction_lacking: "{link}: tested in one direction only, unlike the others: {fibers:fibers}."
failure_replaced: >-
  {row.link}, fiber {row.path.fiber}: a later test has replaced one that failed on
  {row.reading.time:%Y-%m-%d at %H:%M} UTC.
unnumbered_failure_replaced: >-
  {row.link}: a later test has replaced one that failed on {row.reading.time:%Y-%m-%d at %H:%M} UTC.
  If the two were of different fibers, the link has not passed: give the table a `fiber` column.
silent_nodes: The last poll got no answer from {nodes:12}.
other_kind: There are {other} readings too, left out here.
no_such_network: The store has no network named '{name}', only {others:5}.
link_changed: >-
  {link} was {was_km:g} km of {was_cable} when batch {batches} was stored, and is {km:g} km of
  {cable} now. If those readings are another project's, give each network a `name` of its own.
store_upgraded: The store was upgraded for this release. A copy of it as it was is in {copy}.

# --- Whether a signal gets through ---
signs: "{signs:4}."
far_alarm: "{m.receiver} is told by {m.sender} that nothing arrives ({names:commas})"
no_light: "{m.receiver} receives no light from {m.sender}"
receives: "{m.receiver} receives {m.value:z.1f} dBm from {m.sender}"
has_signal: "{m.receiver} has a signal from {m.sender}"
line_runs: the line runs at {m.value:g} kbit/s
line_idle: the line carries nothing
regenerators_ais: "{m.receiver} receives only a regenerator's AIS"
raises: "{m.receiver} raises {names:commas}"
port_is: the port at {m.receiver} is {m.states[0]}
test_finds_nothing: a loss test {m.path:place} finds no signal
test_gets_through: a loss test {m.path:place} gets through
dark_one_way: "{lost}, and the other direction has no reading."
dark_while_lit: "{lost}, while {back}."
all_fibers_broken: All {count} that were measured are broken.
others_whole: Other fibers of the cable are whole.
dropped: "Dropped: {services}."
dropped_by_all: "Dropped, with all {breaks} breaks: {services}."
switched: "Switched to protection: {services}."

# --- Evidence on fiber ---
tested_loss: "{row.measured:z.1f} dB at {row:tuning} {row.path:place} (predicted {row.predicted:.1f} dB)"
tested_dark: no signal at {row:tuning} {row.path:place} (predicted {row.predicted:.1f} dB)
test_finds: A loss test finds {tests:2}.
impossible_loss: A loss test finds {tests:2}, which no such cable can have.
excess_grows: "Loss tests find {tests}: the excess grows with wavelength."
excess_is_flat: "Loss tests find {tests}: the excess does not grow with wavelength."
cable_is_sound: A loss test since then passes, so the loss lies outside the cable.
dirt_is_one_sided: "Both fibers at once point to the cable: dirt seldom takes both."
tx_unknown: The Tx power is not known.
tx_dark: "{m.sender} sends no light."
tx_fell: "{m.sender} sends {m.value:z.1f} dBm, {by_db:.1f} dB less than at the baseline."
tx_low: "{m.sender} sends {m.value:z.1f} dBm, where {least_dbm:g} is the least."
rx_over: >-
  {m.receiver} receives {m.value:z.1f} dBm from {m.sender}, {over_db:.1f} dB above its overload level.
rx_rose_over: >-
  {m.receiver} receives {m.value:z.1f} dBm from {m.sender}, {over_db:.1f} dB above its overload level,
  and {by_db:.1f} dB more than at the baseline.
path_loss_rose: >-
  {m.receiver} receives {m.value:z.1f} dBm from {m.sender}: the path loses {by_db:.1f} dB more than at
  the baseline.
rx_fell: >-
  {m.receiver} receives {m.value:z.1f} dBm from {m.sender}, {by_db:.1f} dB less than at the baseline.
rx_low: "{m.receiver} receives {m.value:z.1f} dBm from {m.sender}, {by_db:.1f} dB less than predicted."
numbered_fiber: fiber {number}
fiber_from: the fiber from {sender}
both_fibers: both fibers
along_route: "{km:z.2f} km along the route from {start}"
at_km_post: km post {km:z.2f} of {line} ({along})
trace_ends: >-
  The trace from {row.sender} ends after {row.measured:.2f} km of fiber, where {row.predicted:.2f} km
  are planned
trace_ends_at: "{ends}: at {where}."
event_loses: "{event:subject} at {where} loses {losses}."
loss_at: "{db:.2f} dB at {nm:g} nm"

# --- Evidence on copper, and from an analyzer ---
attenuation_rose: >-
  The modem at {row.receiver} reports {row.measured:g} dB of attenuation, {by_db:.0f} dB more than at
  the baseline.
attenuation_high: >-
  The modem at {row.receiver} reports {row.measured:g} dB of attenuation, {by_db:.0f} dB more than
  predicted.
snr_fell: The SNR margin at {row.receiver} is {row.measured:g} dB, {by_db:.0f} dB less than at the baseline.
snr_short: The SNR margin at {row.receiver} is {row.measured:g} dB, where {row.limit:g} dB is needed.
rate_fell: The rate from {row.sender} is {row.measured:g} kbit/s, down from {was_kbps:g}.
rate_short: The rate from {row.sender} is {row.measured:g} kbit/s, where {row.limit:g} are needed.
has_notch: The sweep dips by {by_db:.0f} dB at {at_hz:hertz}, as a bridged tap or a bad joint makes it.
swept_length_differs: By its delay the cable is {km:meters} long, where {planned_km:meters} are planned.
does_not_train: The line does not train.
loss_is_sound: The loss is as it should be.
error_count: "{row.measured:g} {row.quantity:upper} where {row.limit:.3g} are allowed"
errors_counted: The analyzer counted {counts:4}.

# --- Evidence from the past, and from the plan ---
drifts: "{row:worsening} steadily by {by_db:.1f} dB since {since}, {pace}."
db_a_minute: "{db:.2g} dB a minute"
db_a_month: "{db:.2g} dB a month"
minute: "{time:%Y-%m-%d %H:%M} UTC"
day: "{time:%Y-%m-%d}"
margin_runs_out: The margin runs out on {when}.
margin_was_gone: The margin was gone by {when}.
tx_falls_too: The power that {sender} sends is falling with it.
short_as_planned: The readings fall short, and agree with the plan.
plans_verdict: The plan's own verdict is {verdict}, limited by {check}.

has_stopped: It has stood still since {when}.
was_dark: "{m.receiver} received no light from {m.sender}"
had_no_signal: "{m.receiver} had no signal from {m.sender}"
dipped: "{m.receiver} received over 4 dB less than usual from {m.sender}"
was_dark_or_dipped: "{m.receiver} received no light from {m.sender}, or over 4 dB less than usual,"
comes_and_goes: >-
  {what} in {count} of {readings} readings, in {outages} spells, last on {last:%Y-%m-%d at %H:%M} UTC.
out_now: It is so now.
loses_what_other_gains: >-
  At {row.receiver}, {row.link} lost {lost_db:.1f} dB at the moment that {other.link} gained
  {gained_db:.1f} dB.
has_others_level: >-
  At {row.receiver}, {row.link} receives {lost_db:.1f} dB less than predicted and {other.link}
  {gained_db:.1f} dB more: each has the level that the other should.
is_intermittent: the signal comes and goes
may_be_swapped: its port may have another link's fibers
but_test_passes: but a loss test passes

# --- What a history shows that is no fault ---
one_outage: >-
  {link} had no signal from {outage.first:%Y-%m-%d %H:%M}, and had it again by
  {outage.back:%Y-%m-%d %H:%M} UTC.
swings: >-
  {m.link}: the reading at {m.receiver} swings by {by_db:.1f} dB every {period}{cause}.
  Changes are judged with that taken out.
as_with_temperature: ", as with temperature"
not_the_weather: ", which is not the weather's pace: look for what moves a cord or a cable so often"
scatters: >-
  {m.link}: the power that {m.sender} sends scatters by ±{by_db:.1f} dB from one reading to the next, where
  a sound laser holds it; the module may be failing.
hours: "{n:.3g} hours"
days: "{n:.3g} days"
may_be_the_days: >-
  {m.link}: the reading at {m.receiver} has moved by {by_db:+.1f} dB. It takes more than a day of readings
  to tell a drift from the day's temperature.
module_replaced: >-
  {link}: the module at {m.sender} seems to have been replaced by {m.time:%Y-%m-%d %H:%M} UTC; it sends
  {m.value:z.1f} dBm ({by_db:+.1f} dB). Changes are judged with that step taken out.
module_replaced_or_weaker: >-
  {link}: since {m.time:%Y-%m-%d %H:%M} UTC {m.sender} sends a steady {m.value:z.1f} dBm ({by_db:+.1f} dB),
  which is within its range. If its module was not replaced then, its laser has weakened.

# --- What to do ---
do_find_loose_end: >-
  Reseat the module and the connectors of that fiber at both ends, and move its patch cords while you
  watch the level.
do_find_loose_cable: >-
  Both fibers at once point to the cable, or to a node's power. Compare the times with trains, frost and
  work on the line, and trace the cable with an OTDR.
do_find_loose_contact: >-
  Look for a loose or corroded contact with a TDR, and compare the times with trains and with rain.
do_swap_back: Check which of {row.link} and {other.link} is plugged into which port at {row.receiver}.
do_trace_cable: An OTDR shows whether it is a joint, and which.
do_meter_at_receiver: >-
  Put a power meter on the receiver's patch cord: if it reads more than the receiver does, the module
  is at fault, and the link is sound.
do_say_transceiver: >-
  If these are transceivers' own figures, which are good to ±3 dB, give the table a column `source`
  that says `transceiver`.
do_check_sweep: Check that the sweep is of this link, whole, and the plan's length and cable.
do_find_tap: Look for the tap or the joint with a TDR.
do_locate_with_otdr: Locate the break with an OTDR from either end.
do_read_back: "Read the power at {sender}: if light arrives there, only one fiber is broken."
do_test_others: "Test another fiber: if light passes there, the cable is not cut."
do_trace_fiber: Check this fiber's patch cords at both ends, then trace it with an OTDR.
do_check_laser: Measure the power out of {sender}, in case its laser is dead.
do_switch_on: See whether the laser at {sender} is switched off; if not, replace the module.
do_replace_module: Confirm it with a power meter at the port of {sender}, then replace the module.
do_confirm: Confirm it with a power meter.
do_attenuate: >-
  Check that {sender} has the planned module and that any planned attenuator is in; if so, add
  {add_db:.0f} dB of attenuation.
do_declare_attenuator: >-
  The excess is about that of the link's {pad_db:g} dB attenuator: if it was in, say so
  (includes_attenuator, or --with-attenuator).
do_clean: Inspect and clean the connectors of {fiber}.
do_clean_cords: >-
  Inspect and clean the connectors and patch cords between the equipment and the frame, on {fiber}.
do_find_joint: If the loss stays, an OTDR shows which joint has it.
do_find_bend: >-
  Look for a tight loop or a pinch in the trays and patch cords. An OTDR at {nm:g} nm shows where it is.
do_test_two_wavelengths: >-
  Test the loss at 1310 and 1550 nm: a bend loses more at 1550, dirt the same at both.
do_measure_tx: "Measure the power sent into {fiber}: if it is low, the transmitter is weak."
do_new_reference: Clean the jumpers, let the source settle, take a new reference and repeat the test.
do_check_plan: If the result stays, check the plan's length and losses.
do_look_there: Look for the damage there.
do_trace_back: >-
  A trace from the other end should stop at the same place, and one of the other fiber shows whether
  both are broken.
do_check_trace: Check that the trace is of this link, its group index, and the plan's length.
do_find_pinch: Look there for a tight loop, a pinch or a crushed duct.
do_clean_that: Inspect and clean that connector.
do_splice_again: Make the splice again.
do_trace_second_wavelength: >-
  Trace at a second wavelength: a bend loses more at the longer, a splice the same.
do_check_far_end: >-
  Check that the far end has power, then test the loss: an open line passes nothing, and a wet or
  noisy one does.
do_locate_with_tdr: Locate the break with a TDR or a bridge.
do_check_coax: Check the connectors, and look for a kink or water with a TDR.
do_check_pair: >-
  Measure the insulation resistance and the capacitance: water lowers one and raises the other. If
  both are normal, look for a bad joint or a bridged tap with a TDR.
do_read_attenuation: "Read the attenuation: if it is high too, the pair is wet."
do_measure_noise: Measure the noise on the idle pair, and its balance. Try another pair in the cable.
do_find_errors: >-
  Read the levels along the path. If they are good, check the timing source and the earthing, and loop
  section by section.
do_find_aging_joint: Trace the fiber with an OTDR to find the joint that is aging.
do_check_for_water: "Measure the insulation resistance: water may be getting in."
do_replace_aging_laser: "Replace the module at {sender}: its laser is aging."
do_redesign: "Change the design: `railspan plan` lists the remedies."
do_test_for_a_cut: A loss test shows whether the line is cut as well.
