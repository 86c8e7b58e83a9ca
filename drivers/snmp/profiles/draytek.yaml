match: {object_id: 1.3.6.1.4.1.7367, words: [DrayTek]}
note: >-
  DrayTek's margin, attenuation and output power are read as whole dB, as a Vigor165 evidently sends
  them, although the MIB says tenths. Check one against the modem's own status page.
tables:
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.3.1
    when_down: absent
    empty_when_zero: [4, 5, 8]
    columns:
      - {column: 5, quantity: attenuation_db, unit: dB, range: [0, 90], note: downstream}
      - {column: 4, quantity: snr_margin_db, unit: dB, range: [-40, 40], note: downstream}
      - {column: 7, quantity: output_up_dbm, unit: dBm, range: [-31, 31]}
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.2.1
    when_down: absent
    empty_when_zero: [4, 5, 8]
    columns:
      - {column: 5, quantity: attenuation_up_db, unit: dB, range: [0, 90], note: upstream}
      - {column: 4, quantity: snr_margin_up_db, unit: dB, range: [-40, 40], note: upstream}
      - {column: 7, quantity: output_down_dbm, unit: dBm, range: [-31, 31]}
