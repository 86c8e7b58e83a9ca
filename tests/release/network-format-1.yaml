# Frozen: a file of format 1 that uses every key. Every later release must open it whole.
format: 1
name: Format 1
description: Every key, on invented stations.
design:
  {model: physical, reserve_db: 2, drum_km: 5, splice_loss_db: 0.08, connectors: 4, connector_loss_db: 0.3,
   slack_percent: 1, temperature_c: 10, snr_margin_db: 5, disturbers: 2, noise_dbm_hz: -135,
   cuts_per_1000km_year: 3, repair_hours: 8, node_availability: 0.9999, rate_mbps: 155.52,
   choose_from: [S-1.1, L-1.1, shdsl], costs: {L-1.1: 4}, max_pairs: 2}
cables:
  glass:
    {medium: fiber, description: Fiber, reference: Invented, unchecked: everything, profile: single_mode,
     attenuation_db_km: {1310: 0.4, 1550: 0.28}, typical_db_km: {1310: 0.36}, zero_dispersion_nm: [1302, 1322],
     slope_ps_nm2_km: 0.09, pmd_ps_sqrt_km: 0.1, core_um: 8.3, core_index: 1.467, index_difference: 0.003,
     loss_tangent: 1.0e-11, rayleigh: 1.1, cabling_db_km: 0.02, source_width_nm: 1, bandwidth_factor: 0.44}
  patch: {medium: fiber, profile: graded, attenuation_db_km: {850: 3}, bandwidth_mhz_km: {850: 400}}
  trunk:
    {medium: twisted_pair, twist: star_quad, conductor_mm: 0.9, insulated_mm: 1.8, lay_mm: 150, conductor: copper,
     strands: 1, insulation: ldpe, capacitance_nf_km: 42, loop_ohm_km: 56, impedance_ohm: 130, sheath_ohm_km: 0.5,
     loss_tangent: {10kHz: 0.0003, 1MHz: 0.0006}, attenuation_db_km: {40kHz: 2.3}, next_coupling: 0.0001,
     fext_coupling: 0.00003}
  feeder:
    {medium: coax, conductor_mm: 3.38, dielectric_mm: 14.9, permittivity: 1.41, loss_tangent: 0.0001,
     shield: aluminum, shield_type: foil, shield_mm: 0.2}
systems:
  sfp:
    {kind: optical, wavelength_nm: 1310, rate_mbps: 155.52, tx_min_dbm: -5, tx_max_dbm: 0, sensitivity_dbm: -34,
     overload_dbm: -8, penalty_db: 1, max_dispersion_ps_nm: 300, wavelength_range_nm: [1280, 1335], source: mlm,
     spectral_width_nm: 2.5, rated_km: 40, cost: 2}
  lan:
    {kind: optical, wavelength_nm: 850, rate_mbps: 100, tx_min_dbm: -9, tx_max_dbm: -3, sensitivity_dbm: -20,
     overload_dbm: 0, ethernet: true, multimode_only: true, min_bandwidth_mhz: 90, max_length_km: 2}
  carrier:
    {kind: copper, frequency_hz: 250000, max_loss_db: 30, impedance_ohm: 135, coax_impedance_ohm: 75, medium: coax,
     rate_mbps: 2.048}
  my-adsl:
    {kind: dmt, frequency_hz: 300000, impedance_ohm: 100, tone_hz: 4312.5, symbols_per_second: 4000,
     one_bit_tones: false, lowest_kbps: 32, coding_gain_db: 4, efficiency: 0.9, template_below_mask_db: 3.5,
     down: {bands_khz: [[142, 1104]], mask_dbm_hz: [[1104, -36.5]], power_dbm: 19.9, ceiling_kbps: 8000},
     up: {bands_khz: [[25, 138]], mask_dbm_hz: [[138, -34.5]], power_dbm: 12.5}}
  my-shdsl:
    {kind: shdsl, modulations: [{bits: 3, lowest_kbps: 192, highest_kbps: 2304, snr_db: 27.7}], frequency_hz: 150000,
     impedance_ohm: 135, coding_gain_db: 5, implementation_loss_db: 1.6, psd_scale: 7.86, high_psd_scale: 9.9,
     high_psd_from_kbps: 2048, max_repeaters: 4}
lines:
  Main: {Ālder: 0, Halt: 21+900, NO: 47, "007": 60}
nodes:
  - {id: Ālder, lat: 56.9, lon: 24.1, clock: true, note: Depot}
  - {id: NO, snmp: {host: 127.0.0.1, port: 1161, version: 2c, community_env: LAB_COMMUNITY, profile: hit7020}}
  - id: "007"
    snmp: {host: 127.0.0.1, version: 3, user: lab, auth_key_env: AUTH, priv_key_env: PRIV, auth_protocol: sha256,
           priv_protocol: aes256, context: ring, timeout_s: 1, retries: 0}
  - {id: Box}
links:
  - {id: L1, a: Ālder, b: NO, line: Main, cable: glass, system: sfp, attenuator_db: 2, regenerators_km: [21.9],
     duct: north, port_a: east, port_b: west, note: Old cable}
  - {id: L2, a: NO, b: "007", system: sfp, splices: 3, losses_db: {splitter: 4.3}, reserve_db: 4,
     sections: [{cable: glass, length_km: 5}, {cable: g652d, length_km: 8000m}]}
  - {id: L3, a: "007", b: Ālder, line: Main, cable: g652d, system: L-1.2, measured_loss_db: 15, duct: south}
  - {id: M1, a: NO, b: Box, length_km: 0.3, cable: patch, system: lan}
  - {id: C1, a: NO, b: Box, length_km: 2, cable: feeder, system: carrier, model: textbook}
  - {id: D1, a: NO, b: Box, length_km: 2, cable: trunk, system: my-adsl}
  - {id: D2, a: NO, b: Box, length_km: 3, cable: trunk, system: my-shdsl, required_kbps: 4096, pairs: 2}
services:
  - {id: radio, a: Ālder, b: NO, type: e1, count: 2, protected: true, note: GSM-R}
  - {id: office, a: Ālder, b: Box, type: ethernet, rate_mbps: 10}
  - {id: phones, a: NO, b: "007", type: voip, calls: 12, codec: g729, loss_percent: 1}
