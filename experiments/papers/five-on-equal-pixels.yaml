# The five schemes with one pixel, one process and one frame rate, simulated on the same photons.
# The presets are not used, since their pixels differ far more than their schemes do.
base:
  width_px: 640
  height_px: 480
  pixel_pitch_um: 5
  full_well_e: 20000
  read_noise_e: 8
  prnu: 0.005
  dark_current_e_s: 50
  process_nm: 65
  adc_bits: [10, 12]
spaces:
  - {architecture: short_integration, short_count: [2, 8], short_divisor: [128, 1024], short_adc: [full, multi_resolution]}
  - {architecture: subexposure_sum, subexposure_count: [2, 4], subexposure_ratio: [1, 4, 16]}
  - {architecture: block_adaptive, block_size_px: [8, 32], stacked: [false, true], controller: step}
  - {architecture: tone_mapping, code_sharing: [proportional, logarithmic, equal]}
  - {architecture: flux_regression, comparison_count: [217, 868]}
scenes:
  - {builtin: night_road, median_lux: 1}
  - {builtin: tunnel_exit, median_lux: 1}
fidelity: simulated
frames: 2
objectives:
  scene_snr_db: max
  scene_usable_stops: max
  power_mw: min
  area_mm2: min
