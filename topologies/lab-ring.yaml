# The teaching lab: a ring of four SURPASS hiT 7020 multiplexers, with copper tributaries.
# The lab's node count and cable lengths are not on record. Those below are assumed.
format: 1
name: Teaching lab ring
description: Four hiT 7020 multiplexers on 1310 nm fiber. The node count and all lengths are assumed.

design:                     # the defaults; any link may override any of them
  reserve_db: 3             # kept back for ageing and repairs
  drum_km: 4                # a splice after every drum
  splice_loss_db: 0.1
  connectors: 2
  connector_loss_db: 0.5

nodes:
  # To poll a real multiplexer, give its node an `snmp` block, such as
  #   snmp: {host: 127.0.0.1, version: 2c, community_env: LAB_COMMUNITY, profile: hit7020}
  - {id: Mux-1, clock: true}
  - {id: Mux-2}
  - {id: Mux-3}
  - {id: Mux-4}
  - {id: Analyzer}
  - {id: Gateway}
  - {id: LAN}
  - {id: Crossing}

links:
  # The ring. The lab quotes 0.22 dB/km, but that is a 1550 nm figure: g652d has 0.35 at 1310 nm.
  # `port_a` and `port_b` are the ports' names on the multiplexers, by which readings find links.
  - {id: L1, a: Mux-1, b: Mux-2, length_km: 8, cable: g652d, system: ftm-3101c-l15, port_a: STM-1 east, port_b: STM-1 west}
  - {id: L2, a: Mux-2, b: Mux-3, length_km: 12, cable: g652d, system: ftm-3101c-l15, port_a: STM-1 east, port_b: STM-1 west}
  - {id: L3, a: Mux-3, b: Mux-4, length_km: 5, cable: g652d, system: ftm-3101c-l15, port_a: STM-1 east, port_b: STM-1 west}
  - {id: L4, a: Mux-4, b: Mux-1, length_km: 14, cable: g652d, system: ftm-3101c-l15, port_a: STM-1 east, port_b: STM-1 west}
  # Tributaries. A length may carry its own unit. `railspan catalog` lists cables and systems.
  - {id: T1, a: Mux-1, b: Analyzer, length_km: 20m, cable: rg59, system: e1}
  - {id: T2, a: Mux-2, b: Gateway, length_km: 60m, cable: belden-7701nh, system: e1}
  - {id: T3, a: Mux-3, b: LAN, length_km: 40m, cable: cat5e, system: 100base-tx}
  - {id: S1, a: Mux-4, b: Crossing, length_km: 4.5, cable: quad-0.9, system: shdsl, required_kbps: 2048}

services:                   # routed in this order; a protected one goes both ways round the ring
  - {id: trunk, a: Mux-1, b: Mux-3, type: e1, count: 4, protected: true}
  - {id: test-path, a: Analyzer, b: Mux-3, type: e1, protected: true}
  - {id: pstn, a: Gateway, b: Mux-4, type: e1, protected: true}
  - {id: crossing, a: Crossing, b: Mux-2, type: e1, protected: true}
  - {id: phones, a: LAN, b: Mux-1, type: voip, calls: 20, codec: g711, protected: true}
  - {id: lan, a: LAN, b: Mux-2, type: ethernet, rate_mbps: 10}
