"""Read-only SNMP: `poll` live devices, or `decode` a walk that `read_walk` has read.

`drivers.snmp.simulator` hosts multiplexers to poll, and `drivers.snmp.learn` finds a power OID.
"""

from drivers.snmp.device import Result, decode
from drivers.snmp.polling import poll, record
from drivers.snmp.target import Target, target_from_block
from drivers.snmp.walkfile import read_walk

__all__ = ["Result", "Target", "decode", "poll", "read_walk", "record", "target_from_block"]
