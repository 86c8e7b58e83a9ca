# The standard MIBs. OIDs and units are from the MIBs' texts. No real walk with rows of SONET-MIB,
# DS1-MIB or OPT-IF-MIB, or with VDSL2-LINE-MIB's band table, was to be had to check them against.

sensors:
  - {mib: ENTITY-SENSOR-MIB, entry: 1.3.6.1.2.1.99.1.1.1, unit_text: 6}

tables:
  # An optical channel, then a whole line, which may be amplified.
  - mib: OPT-IF-MIB
    entry: 1.3.6.1.2.1.10.133.1.6.2.1
    columns: [{column: 2, quantity: rx_dbm, unit: dBm, scale: 0.1}]
  - mib: OPT-IF-MIB
    entry: 1.3.6.1.2.1.10.133.1.6.6.1
    columns: [{column: 2, quantity: tx_dbm, unit: dBm, scale: 0.1}]
  - mib: OPT-IF-MIB
    entry: 1.3.6.1.2.1.10.133.1.3.2.1
    columns: [{column: 2, quantity: rx_dbm, unit: dBm, scale: 0.1, range: [-40, 30]}]
  - mib: OPT-IF-MIB
    entry: 1.3.6.1.2.1.10.133.1.3.6.1
    columns: [{column: 2, quantity: tx_dbm, unit: dBm, scale: 0.1, range: [-40, 30]}]

  # Regenerator section. It has no count of unavailable seconds.
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.1.2.1.1
    elapsed: 1.3.6.1.2.1.10.39.1.1.1.1.2
    columns:
      - {column: 1, quantity: section_alarms, flags: {2: LOS, 4: LOF}}
      - {column: 2, quantity: section_es}
      - {column: 2, quantity: section_es_ratio, share_of_elapsed: true}
      - {column: 3, quantity: section_ses}
      - {column: 4, quantity: section_sefs}
      - {column: 5, quantity: section_cv}
  # Multiplex section
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.1.3.1.1
    elapsed: 1.3.6.1.2.1.10.39.1.1.1.1.2
    columns:
      - {column: 1, quantity: line_alarms, flags: {2: AIS, 4: RDI}}
      - {column: 2, quantity: line_es}
      - {column: 2, quantity: line_es_ratio, share_of_elapsed: true}
      - {column: 3, quantity: line_ses}
      - {column: 4, quantity: line_cv}
      - {column: 5, quantity: line_uas}
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.1.4.1.1
    elapsed: 1.3.6.1.2.1.10.39.1.1.1.1.2
    columns:
      - {column: 1, quantity: far_line_es}
      - {column: 2, quantity: far_line_ses}
      - {column: 3, quantity: far_line_cv}
      - {column: 4, quantity: far_line_uas}
  # VC-4 and VC-3
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.2.1.1.1
    elapsed: 1.3.6.1.2.1.10.39.1.1.1.1.2
    columns:
      - {column: 2, quantity: path_alarms, flags: {2: LOP, 4: AIS, 8: RDI, 16: UNEQ, 32: PLM}}
      - {column: 3, quantity: path_es}
      - {column: 3, quantity: path_es_ratio, share_of_elapsed: true}
      - {column: 4, quantity: path_ses}
      - {column: 5, quantity: path_cv}
      - {column: 6, quantity: path_uas}
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.2.2.1.1
    elapsed: 1.3.6.1.2.1.10.39.1.1.1.1.2
    columns:
      - {column: 1, quantity: far_path_es}
      - {column: 2, quantity: far_path_ses}
      - {column: 3, quantity: far_path_cv}
      - {column: 4, quantity: far_path_uas}
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.3.1.1.1
    elapsed: 1.3.6.1.2.1.10.39.1.1.1.1.2
    columns:
      - column: 2
        quantity: vc12_alarms
        flags: {2: LOP, 4: AIS, 8: RDI, 16: RFI, 32: UNEQ, 64: PLM}
      - {column: 3, quantity: vc12_es}
      - {column: 4, quantity: vc12_ses}
      - {column: 5, quantity: vc12_cv}
      - {column: 6, quantity: vc12_uas}
  - mib: SONET-MIB
    entry: 1.3.6.1.2.1.10.39.1.1.1.1
    columns: [{column: 2, quantity: interval_s, unit: s}]

  - mib: DS1-MIB
    entry: 1.3.6.1.2.1.10.18.6.1
    columns:
      - column: 10
        quantity: e1_alarms
        flags:
          {2: RAI, 4: RAI sent, 8: AIS, 16: AIS sent, 32: LOF, 64: LOS, 128: looped, 256: TS16 AIS,
           512: far-end LOMF, 1024: LOMF sent, 2048: test code, 4096: other failure,
           8192: unavailable, 16384: out of service, 32768: DS2 payload AIS, 65536: DS2 threshold}
      - {column: 3, quantity: interval_s, unit: s}
  - mib: DS1-MIB
    entry: 1.3.6.1.2.1.10.18.7.1
    elapsed: 1.3.6.1.2.1.10.18.6.1.3
    columns:
      - {column: 2, quantity: e1_es}
      - {column: 3, quantity: e1_ses}
      - {column: 5, quantity: e1_uas}
      - {column: 6, quantity: e1_slip_seconds}
      - {column: 7, quantity: e1_pcv}
      - {column: 11, quantity: e1_lcv}

  # VDSL2 by band. The first two rows are the whole of each direction.
  - mib: VDSL2-LINE-MIB
    entry: 1.3.6.1.2.1.10.251.1.1.2.1
    when_down: absent
    empty_when_zero: [2, 4]
    rows:
      - {match: 2, direction: down}
      - {match: 1, direction: up}
      - {match: 3, direction: up, suffix: US0}
      - {match: 4, direction: down, suffix: DS1}
      - {match: 5, direction: up, suffix: US1}
      - {match: 6, direction: down, suffix: DS2}
      - {match: 7, direction: up, suffix: US2}
      - {match: 8, direction: down, suffix: DS3}
      - {match: 9, direction: up, suffix: US3}
      - {match: 10, direction: down, suffix: DS4}
      - {match: 11, direction: up, suffix: US4}
    columns:
      - {column: 2, quantity: attenuation_db, upstream: attenuation_up_db, unit: dB, scale: 0.1,
         range: [0, 127], special: {2147483646: absent, 2147483647: over_range}}
      - {column: 3, quantity: signal_attenuation_db, upstream: signal_attenuation_up_db, unit: dB,
         scale: 0.1, range: [0, 127], special: {2147483646: absent, 2147483647: over_range}}
      - {column: 4, quantity: snr_margin_db, upstream: snr_margin_up_db, unit: dB, scale: 0.1,
         range: [-64, 64], special: {2147483646: absent, 2147483647: over_range}}
  # A rate is what a unit sends, and unit 1 is at the exchange.
  - mib: VDSL2-LINE-MIB
    entry: 1.3.6.1.2.1.10.251.1.2.2.1
    ports: dsl_channel
    when_down: absent
    rows: [{match: 1, direction: down}, {match: 2, direction: up}]
    columns:
      - {column: 2, quantity: rate_down_kbps, upstream: rate_up_kbps, unit: bit/s, special: {0: absent}}
  - mib: VDSL2-LINE-MIB
    entry: 1.3.6.1.2.1.10.251.1.1.1.1
    when_down: absent
    columns:
      - {column: 20, quantity: attainable_down_kbps, unit: bit/s, special: {0: absent}}
      - {column: 21, quantity: attainable_up_kbps, unit: bit/s, special: {0: absent}}
      - {column: 18, quantity: dsl_alarms, bits: {1: LOF, 2: LOS, 3: loss of power, 4: init failure}}
      - {column: 19, quantity: dsl_up_alarms, bits: {1: LOF, 2: LOS, 3: loss of power, 4: init failure}}

  # ADSL. Margin and attenuation are of what a unit receives; power and rates, of what it sends.
  # First the ATU-R, at the customer, and then the ATU-C.
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.3.1
    when_down: absent
    empty_when_zero: [4, 5, 8]
    columns:
      - {column: 5, quantity: attenuation_db, unit: dB, scale: 0.1, range: [0, 127], note: downstream}
      - {column: 4, quantity: snr_margin_db, unit: dB, scale: 0.1, range: [-64, 64], note: downstream}
      - {column: 7, quantity: output_up_dbm, unit: dBm, scale: 0.1, range: [-31, 31]}
      - {column: 8, quantity: attainable_up_kbps, unit: bit/s, special: {0: absent}}
      - {column: 6, quantity: dsl_alarms, bits: {1: LOF, 2: LOS, 3: loss of power, 4: signal quality}}
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.2.1
    when_down: absent
    empty_when_zero: [4, 5, 8]
    columns:
      - {column: 5, quantity: attenuation_up_db, unit: dB, scale: 0.1, range: [0, 127], note: upstream}
      - {column: 4, quantity: snr_margin_up_db, unit: dB, scale: 0.1, range: [-64, 64], note: upstream}
      - {column: 7, quantity: output_down_dbm, unit: dBm, scale: 0.1, range: [-31, 31]}
      - {column: 8, quantity: attainable_down_kbps, unit: bit/s, special: {0: absent}}
      - column: 6
        quantity: dsl_up_alarms
        bits:
          {1: LOF, 2: LOS, 3: loss of power, 4: signal quality, 5: loss of link, 6: init failure,
           7: init failure, 8: init failure, 9: no peer}
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.4.1
    ports: dsl_channel
    when_down: absent
    columns: [{column: 2, quantity: rate_down_kbps, unit: bit/s, special: {0: absent}}]
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.5.1
    ports: dsl_channel
    when_down: absent
    columns: [{column: 2, quantity: rate_up_kbps, unit: bit/s, special: {0: absent}}]
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.7.1
    columns: [{column: 4, quantity: dsl_es, note: downstream since restart}]
  - mib: ADSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.94.1.1.6.1
    columns: [{column: 5, quantity: dsl_up_es, note: upstream since restart}]

  # SHDSL, in whole dB, by unit, side and pair. Unit 1 is at the exchange, 2 at the customer, and
  # the rest are repeaters, whose side 1 faces the exchange.
  - mib: HDSL2-SHDSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.48.1.5.1
    when_down: absent
    empty_when_zero: [1, 2]
    rows:
      - {match: 2.*.1, direction: down}
      - {match: 1.*.1, direction: up}
      - {match: 2.*, direction: down, suffix: "pair {3}"}
      - {match: 1.*, direction: up, suffix: "pair {3}"}
      - {match: 0.*, suffix: "unit 0 side {2} pair {3}", note: direction not known}
      - {match: "*.1.*", direction: down, suffix: "unit {1} pair {3}"}
      - {match: "*.2.*", direction: up, suffix: "unit {1} pair {3}"}
    columns:
      - {column: 1, quantity: attenuation_db, upstream: attenuation_up_db, unit: dB, range: [-127, 128]}
      - {column: 2, quantity: snr_margin_db, upstream: snr_margin_up_db, unit: dB, range: [-127, 128]}
      - column: 3
        quantity: dsl_alarms
        upstream: dsl_up_alarms
        bits:
          {1: power backoff, 2: device fault, 3: DC continuity, 4: low margin, 5: high attenuation,
           6: LOSW, 7: init failure, 8: init failure, 9: no neighbor, 10: loopback}
      - {column: 4, quantity: dsl_es, upstream: dsl_up_es, note: since restart}
      - {column: 5, quantity: dsl_ses, upstream: dsl_up_ses, note: since restart}
      - {column: 6, quantity: dsl_crc, upstream: dsl_up_crc, note: since restart}
      - {column: 7, quantity: dsl_losws, upstream: dsl_up_losws, note: since restart}
      - {column: 8, quantity: dsl_uas, upstream: dsl_up_uas, note: since restart}
  # One rate serves both directions.
  - mib: HDSL2-SHDSL-LINE-MIB
    entry: 1.3.6.1.2.1.10.48.1.2.1
    when_down: absent
    columns:
      - {column: 3, quantity: rate_down_kbps, unit: bit/s, special: {0: absent}, note: line rate}
      - {column: 3, quantity: rate_up_kbps, unit: bit/s, special: {0: absent}, note: line rate}
      - {column: 2, quantity: attainable_down_kbps, unit: bit/s, special: {0: absent}}
      - {column: 2, quantity: attainable_up_kbps, unit: bit/s, special: {0: absent}}
      - {column: 6, quantity: payload_kbps, unit: bit/s, special: {0: absent}}

  - mib: IF-MIB
    entry: 1.3.6.1.2.1.2.2.1
    columns:
      - column: 8
        quantity: oper_status
        states: {1: up, 2: down, 3: testing, 4: unknown, 5: dormant, 6: not present, 7: lower layer down}
      - {column: 7, quantity: admin_status, states: {1: up, 2: down, 3: testing}}
      - {column: 14, quantity: in_errors, note: since restart}
      - {column: 20, quantity: out_errors, note: since restart}
