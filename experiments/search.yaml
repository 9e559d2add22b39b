# Too many designs to sweep: search them, and then simulate the best to check the screening.
name: search
base:
  pixel_pitch_um: {from: 2, to: 5}
  full_well_e: = 1200 * pixel_pitch_um^2
  read_noise_e: {from: 1.2, to: 4, scale: log}
  adc_bits: {from: 9, to: 14}
  gain_ratio: [1, 2, 4, 8]
  prnu: 0.005
spaces:
  - architecture: multi_exposure
    exposure_count: {from: 2, to: 4}
    exposure_ratio: {from: 2, to: 256, scale: log}
    merge: [switch, weighted]
  - architecture: short_integration
    short_count: {from: 1, to: 16}
    short_divisor: {from: 32, to: 4096, scale: log}
    short_adc: [full, multi_resolution]
  - architecture: block_adaptive
    block_size_px: [8, 16, 32]
    max_exponent: {from: 6, to: 14}
    stacked: [false, true]
sampler: {kind: nsga2, budget: 5000}
refine: {ranks: 1, max_designs: 40}
scenes:
  - builtin: night_road
constraints:
  - dr_db >= 110
  - max_frame_rate_fps >= frame_rate_fps
objectives:
  scene_snr_db: max
  power_mw: min
  area_mm2: min
