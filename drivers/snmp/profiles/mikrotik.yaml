match: {object_id: 1.3.6.1.4.1.14988}
tables:
  - mib: MIKROTIK-MIB
    entry: 1.3.6.1.4.1.14988.1.1.19.1.1
    names: 1.3.6.1.4.1.14988.1.1.19.1.1.2
    empty_when_zero: [9, 10]
    columns:
      - {column: 10, quantity: rx_dbm, unit: dBm, scale: 0.001, special: {0: absent},
         dark_alarm: {column: 3}}
      - {column: 9, quantity: tx_dbm, unit: dBm, scale: 0.001, special: {0: absent},
         dark_alarm: {column: 4}}
