# Sasaki: more short exposures fill the SNR dip, and shorter ones widen the range. What do they cost, and what does the fast ADC give up?
base: {preset: sasaki}
spaces:
  - short_count: [1, 2, 3, 4, 8, 16, 32]
    short_divisor: {from: 64, to: 1024, count: 9, scale: log}
    short_adc: [full, multi_resolution]
scenes:
  - {builtin: tunnel_exit, median_lux: 0.3}
constraints:
  - max_frame_rate_fps >= frame_rate_fps
objectives:
  dr_db: max
  snr_dip_db: min
  power_mw: min
