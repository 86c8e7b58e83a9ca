# IOS and NX-OS give dBm, and IOS XR watts. Each sensor states its own type, scale and precision.
match: {object_id: 1.3.6.1.4.1.9}
sensors:
  - {mib: CISCO-ENTITY-SENSOR-MIB, entry: 1.3.6.1.4.1.9.9.91.1.1.1.1}
