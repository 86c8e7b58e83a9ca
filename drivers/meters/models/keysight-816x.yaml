# Commands are from the maker's reference and public drivers. Not tried on hardware.
# Assumed: every serial setting, and LF after replies.
title: Keysight 816x
note: The baud rate is assumed; give the mainframe's with --baud, and the sensor's --slot.
baud: 9600
unit: dBm
setup:
  - SENS{slot}:POW:WAV {nm}NM
  - {send: "SENS{slot}:POW:WAV?", reply: "{m}"}
  - SENS{slot}:POW:REF:STAT 0
  - SENS{slot}:POW:UNIT 0  # dBm
  - {send: "SENS{slot}:POW:UNIT?", reply: "0"}
read:
  - {send: "READ{slot}:POW?", reply: "{power}"}
