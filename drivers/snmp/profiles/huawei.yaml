# The MIB says 0.01 dBm, but some models send microwatts: a raw 256 is +2.56 dBm or -5.92 dBm.
# Columns 32 and 33 repeat the powers as text, and 15 and 16 are the limits of Tx power; in the
# walks of an S5720 and a NetEngine 8000 all four are in 0.01 dBm.
match: {object_id: 1.3.6.1.4.1.2011}
tables:
  - mib: HUAWEI-ENTITY-EXTENT-MIB
    entry: 1.3.6.1.4.1.2011.5.25.31.1.1.3.1
    ports: entity
    empty_when_zero: [7, 8, 9] # bias, Rx and Tx
    columns:
      - {column: 8, quantity: rx_dbm, unit: dBm, scale: 0.01, doubt_zero: true,
         special: {-1: absent, -4000: dark}, or_unit: {unit: uW, same_as: 32}}
      - {column: 9, quantity: tx_dbm, unit: dBm, scale: 0.01, doubt_zero: true,
         special: {-1: absent, -4000: dark}, or_unit: {unit: uW, same_as: 33, between: [15, 16]}}
