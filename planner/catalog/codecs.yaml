# Voice codecs for the E-model: equipment impairment, robustness to loss, and bytes in a 20 ms packet.
g711: {description: G.711 with concealment, ie: 0, bpl: 25.1, bytes_per_packet: 160, reference: &g113 Secondary sources on ITU-T G.113}
g729: {description: G.729A, ie: 11, bpl: 19, bytes_per_packet: 20, reference: *g113}
gsm: {description: GSM full rate, ie: 20, bpl: 10, bytes_per_packet: 33, reference: *g113, unchecked: Bpl}
ilbc: {description: iLBC, ie: 11, bpl: 32, bytes_per_packet: 38, reference: *g113, unchecked: Ie and Bpl}
