# Cotteleer: equal sub-exposures add range with no dip, and unequal ones add much more with one. Each costs frame rate.
base: {preset: cotteleer}
spaces:
  - subexposure_count: [1, 2, 3, 4]
    subexposure_ratio: [1, 2, 4, 8, 16]
    gain_ratio: [1, 4]
    binning: [1, 2]
scenes:
  - {builtin: lamp_text, median_lux: 2}
objectives:
  dr_db: max
  snr_dip_db: min
  scene_snr_db: max
  max_frame_rate_fps: max
