# Gulve: comparisons buy range with power. Which reference makes the most of them, with a quiet reset and with a noisy one?
base:
  preset: gulve
  comparison_count: {from: 54, to: 868, count: 5, scale: log}
  read_noise_e: [30, 60, 110]
  reset_noise_e: [40, 200]
spaces:
  - {reference_shape: sine, reference_period_count: [1, 2, 3, 4]}
  - {reference_shape: [ramp, constant]}
scenes:
  - {builtin: tunnel_exit, median_lux: 2}
objectives:
  usable_dr_db: max
  scene_snr_db: max
  power_mw: min
  reset_noise_e: max
