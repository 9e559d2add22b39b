# Vargas-Sierra: 127 codes must serve both the bulk of a scene and its rare highlights. How should they be shared?
base: {preset: vargas-sierra}
spaces:
  - code_sharing: [proportional, threshold, logarithmic, dark_priority, bright_priority, equal]
    window_warp: [0.7, 1, 1.4]
    frame_rate_fps: [0.125, 2, 30]
scenes:
  - {builtin: lamp_text, median_lux: 0.5}
fidelity: simulated
frames: 2
objectives:
  scene_snr_db: max
  scene_usable_stops: max
  scene_edge_score: max
