# Peizerat: small blocks keep a lamp from darkening its surroundings, but on a flat chip they bring more dead pixels.
# It is simulated, because only then do the two controllers differ.
base: {preset: peizerat, seam_correction: true}
spaces:
  - block_size_px: [4, 8, 16, 32, 64]
    max_exponent: [6, 8, 10, 12]
    stacked: [false, true]
    controller: [jump, step]
scenes:
  - {builtin: night_road, median_lux: 3}
fidelity: simulated
frames: 8
objectives:
  scene_snr_db: max
  scene_edge_score: max
  scene_saturated_fraction: min
  area_mm2: min
