# SURPASS hiT 7020. Its MIB and its sysObjectID are not known, so this adds no OID to the standard
# ones. `railspan snmp learn` finds a device's own.
match: {words: [hiT 7020, hiT7020]}
note: >-
  The hit7020 profile reads only standard MIBs, and has never been tried on a real hiT 7020.
