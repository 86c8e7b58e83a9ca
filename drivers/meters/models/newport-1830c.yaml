# Commands are from the maker's reference and public drivers. Not tried on hardware.
# Assumed: the order C, Q?, D?. The meter has no *IDN?.
title: Newport 1830-C
baud: 9600
unit: W
start:
  - E0  # echo off
setup:
  - W{nm}
  - {send: "W?", reply: "{nm}"}
  - U1  # watts, because sources disagree on whether U2 or U3 is dBm
  - {send: "U?", reply: "1"}
  - G1  # run, not hold
read:
  - C  # clear the status, so that "fresh" means since now
  - {send: "Q?", reply: "{status}"}
  - {send: "D?", reply: "{power}"}
status:
  error: 3  # 1 bad parameter, 2 bad command
  over_range: 12  # 4 saturated, 8 over range
  busy: 32
  fresh: 128
