# Arista EOS gives watts in ENTITY-SENSOR-MIB, and names the port only in the sensor's description.
match: {object_id: 1.3.6.1.4.1.30065}
