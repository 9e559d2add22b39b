spaces:
  - {architecture: multi_exposure, exposure_ratio: 32}
  - {architecture: block_adaptive, block_size_px: 8}
scenes: [{builtin: step_chart, crop: [368, 200, 24, 16], pan_px_s: 30}]
fidelity: simulated
metrics: {db_per_mw: dr_db / power_mw}
constraints: [dr_db > 80]
objectives: {scene_snr_db: max, power_mw: min}
