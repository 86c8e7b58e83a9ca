tolerances: {dev: 1.5}          # percentage points
ranges:
  conductor_mm: [0.5, 0.6, 0.64, 0.7, 0.8, 0.9, 1.05, 1.2, 1.4]
  insulated_ratio: {from: 1.7, to: 2.4, step: 0.05}   # over the insulation / conductor
  twist: [pair, double_pair, star_quad, double_star]
  conductor: [copper]
  lay_mm: {from: 60, to: 250, step: 5}
  permittivity: {from: 1.25, to: 2.1, step: 0.01}     # effective: insulation and air
  loss_tangent: {from: 0.0002, to: 0.002, step: 0.0001}
  frequency_khz: {from: 100, to: 1100, step: 10}
  length_km: {from: 1, to: 8, step: 0.1}
  temperature_c: {from: -25, to: 50, step: 5}         # for the physical model
