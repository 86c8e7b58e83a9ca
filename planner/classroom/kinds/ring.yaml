tolerances: {}
ranges:
  stations: {from: 5, to: 7, step: 1}
  link_km: {from: 6, to: 45, step: 1}
  e1_count: {from: 2, to: 16, step: 1}                # in each of the five E1 services
  ethernet_mbps: {from: 4, to: 50, step: 2}
