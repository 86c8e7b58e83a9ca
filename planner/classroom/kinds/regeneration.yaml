tolerances: {A_h: 0.1, M: 0.1}  # dB
ranges:
  level: [STM-1, STM-4, STM-16]
  hop_km: {from: 6, to: 80, step: 0.1}
  trunk_km: {from: 120, to: 420, step: 1}
  at_1310_db_km: {from: 0.34, to: 0.42, step: 0.01}   # the most that the fiber loses
  at_1550_db_km: {from: 0.21, to: 0.3, step: 0.01}
  typically_less_db_km: [0.02, 0.03]
  drum_km: [2, 2.5, 3, 4]
  splice_loss_db: [0.05, 0.08, 0.1, 0.15]
  connector_loss_db: [0.3, 0.4, 0.5, 0.75]
  reserve_db: {from: 2, to: 5, step: 0.5}
  slack_percent: {from: 1, to: 3, step: 0.5}
