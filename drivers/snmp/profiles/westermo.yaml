# A DDW-225 numbers units and sides from 0, which the MIB does not allow, so the index does not tell
# the direction. It also gives a margin on a port that it calls down.
match: {object_id: 1.3.6.1.4.1.16177}
tables:
  - mib: HDSL2-SHDSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.48.1.5.1
    when_down: note
    empty_when_zero: [1, 2]
    rows:
      - {match: "[01].[12].1", note: direction not known}
      - {match: "[01].0.1", note: "side 0, which the MIB does not allow"}
      - {suffix: "unit {1} side {2} pair {3}", note: direction not known}
    columns:
      - {column: 1, quantity: attenuation_db, unit: dB, range: [-127, 128]}
      - {column: 2, quantity: snr_margin_db, unit: dB, range: [-127, 128]}
