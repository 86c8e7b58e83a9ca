tolerances: {NA: 1%, theta_a: 1%, V: 1%, lambda_c: 1%, dev: 1}
ranges:
  # For multimode, try profile [graded], core_um [50, 62.5], index_difference [0.01, 0.015, 0.02]
  # and wavelength_nm [850, 1300].
  profile: [single_mode]
  core_um: {from: 7.5, to: 9.5, step: 0.1}
  core_index: {from: 1.455, to: 1.475, step: 0.001}
  index_difference: {from: 0.002, to: 0.0045, step: 0.0001}
  wavelength_nm: [1310, 1550]
  rayleigh: {from: 0.8, to: 1.5, step: 0.05}          # dB µm⁴/km
  cabling_db_km: {from: 0.01, to: 0.08, step: 0.01}
  source_width_nm: {from: 0.2, to: 4, step: 0.1}
  bandwidth_factor: [0.44]
  tx_dbm: {from: -8, to: 5, step: 1}
  sensitivity_dbm: {from: -34, to: -24, step: 1}
  reserve_db: {from: 3, to: 6, step: 1}
  splices: {from: 6, to: 24, step: 1}
