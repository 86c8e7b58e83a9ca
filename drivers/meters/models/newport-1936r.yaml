# Commands are from the maker's reference and public drivers. Not tried on hardware.
# Assumed: the exact bytes of the echo and the prompt.
title: Newport 1936-R, 2936-R
note: Reads the first channel; on a 2936-R, select that one on the meter.
baud: 38400
command_end: CR
reply_end: CRLF
unit: W
start:
  - ECHO 0
  - {send: "*IDN?", reply: "NEWPORT {text}"}
setup:
  - PM:L {nm}
  - {send: "PM:L?", reply: "{nm}"}
  - PM:UNITS 2  # watts
  - {send: "PM:UNITS?", reply: "2"}
read:
  - send: PM:PWS?
    reply: ["{power}, {status}, {number}, {text}", "{power}, {status}"]
status:
  base: 16
  over_range: 3  # 1 over range, 2 saturated
  busy: 4  # ranging
  detector_present: 8
errors: {send: "ERR?", reply: "0"}
