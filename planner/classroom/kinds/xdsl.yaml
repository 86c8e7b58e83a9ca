tolerances: {A: 1%, SNR_1: 0.3, SNR_3: 0.3}           # the last two in dB
ranges:
  system: [adsl2, adsl2+]
  cable: [awg26, awg24, pe-pair-0.5, pe-pair-0.6, belden-7701nh]
  length_km: {from: 1.2, to: 4.5, step: 0.05}
  disturbers: {from: 1, to: 24, step: 1}
  noise_dbm_hz: {from: -140, to: -120, step: 1}
  snr_margin_db: [3, 6, 9]
  required_kbps: [1024, 1536, 2048, 3072, 4096]
