tolerances: {d: 0.5, R_1: 0.5, R_2: 0.5, MOS_1: 0.03, MOS_2: 0.03}
ranges:
  stations: {from: 5, to: 7, step: 1}
  link_km: {from: 6, to: 45, step: 1}
  codec: [g711, g729, gsm, ilbc]                      # each student compares two
  calls: {from: 20, to: 300, step: 5}
  loss_percent: {from: 0.5, to: 6, step: 0.1}
  outside_ms: {from: 5, to: 160, step: 5}             # in LANs and gateways
