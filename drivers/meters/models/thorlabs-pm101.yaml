# Commands are from the maker's reference and public drivers. Not tried on hardware.
# Assumed: 8N1, and LF after replies. *RST is never sent, because it resets the baud rate.
title: Thorlabs PM101
baud: 115200
unit: W
start:
  - {send: "*IDN?", reply: "Thorlabs,{text}"}
setup:
  # A wavelength outside the head's range is ignored without a word.
  - SENS:CORR:WAV {nm}
  - {send: "SENS:CORR:WAV?", reply: "{nm}"}
  - SENS:POW:REF:STAT 0
  - SENS:POW:UNIT W
  - {send: "SENS:POW:UNIT?", reply: "W"}
read:
  - {send: "MEAS:POW?", reply: "{power}"}
errors: {send: "SYST:ERR?", reply: "0,{text}"}
