# One of each kind of failure, on invented stations. `railspan plan broken-ring` names the remedies.
format: 1
name: Broken ring
description: One of each kind of failure, on invented stations.

links:                      # with no `nodes`, the links name them
  # Loss: too long for the interface.
  - {id: too-long, a: Alder, b: Birch, length_km: 110, cable: g652d, system: L-1.2}
  # Marginal: it works, but eats into the 3 dB reserve.
  - {id: thin-margin, a: Birch, b: Cedar, length_km: 14, cable: g652d, system: S-1.1, losses_db: {splitter: 4.3}}
  # Overload: a long-haul laser on a short hop.
  - {id: too-bright, a: Cedar, b: Elm, length_km: 6, cable: g652d, system: L-1.1}
  # Dispersion: the light arrives, but smeared.
  - {id: smeared, a: Elm, b: Fir, length_km: 19, cable: g652d, system: S-1.1}
  # Two sound links, but in one duct: a single dig takes both.
  - {id: sound-1, a: Fir, b: Alder, length_km: 9, cable: g652d, system: S-1.1, duct: trench}
  - {id: sound-2, a: Fir, b: Alder, length_km: 9, cable: g652d, system: S-1.1, duct: trench}
  # Rate: the pair is too long for what is asked of it.
  - {id: too-slow, a: Birch, b: Crossing, length_km: 8, cable: quad-0.9, system: shdsl, required_kbps: 2304}
  # Loss on copper: G.703 allows 6 dB.
  - {id: weak-e1, a: Elm, b: Mast, length_km: 1.2, cable: quad-0.9, system: e1}
  # Length: Ethernet over pairs ends at 100 m.
  - {id: long-lan, a: Alder, b: Office, length_km: 120m, cable: cat5e, system: 100base-tx}

services:
  - {id: folded, a: Alder, b: Fir, type: e1, count: 20, protected: true}    # both paths in one duct
  - {id: too-big, a: Alder, b: Fir, type: ethernet, rate_mbps: 100}         # 46 VC-12 where 43 are free
  - {id: cut-off, a: Alder, b: Cedar, type: e1}                             # a failed link carries nothing
