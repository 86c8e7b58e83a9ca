tolerances: {dev: 1}            # percentage points
ranges:
  conductor_mm: {from: 0.8, to: 4.8, step: 0.02}
  diameter_ratio: {from: 2.7, to: 4.8, step: 0.05}    # under the shield / core
  conductor: [copper]
  shield: [copper, aluminum]
  shield_type: [tube, foil, foil_braid, braid]
  permittivity: {from: 1.1, to: 2.3, step: 0.01}
  loss_tangent: {from: 0.00009, to: 0.0004, step: 0.00001}
  frequency_mhz: {from: 5, to: 400, step: 1}
  length_km: {from: 0.1, to: 2, step: 0.05}
  temperature_c: {from: -25, to: 50, step: 5}         # for the physical model
