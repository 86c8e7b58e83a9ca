tolerances: {d_tx: 0.05, d_rx: 0.05, A_1310: 0.05, A_1550: 0.05, E_1310: 0.1, E_1550: 0.1}  # dB
ranges:
  cause: [dirty_connector, macrobend, weak_transmitter, overload, bad_reference]
  size_db: {from: 3, to: 9, step: 0.1}
  stations: 4
  link_km: {from: 5, to: 14.5, step: 0.5}
