# A design space to start from. 'dse check campaign.yaml' counts it, and 'dse run campaign.yaml --out out' runs it.
# 'dse list' shows every architecture, parameter, metric and scene.
name: starter

# Parameters that all spaces share. A value is a number, a list, a range, or an expression that starts with =.
base:
  pixel_pitch_um: [2.1, 3.0]
  full_well_e: = 1200 * pixel_pitch_um^2
  read_noise_e: 1.8
  adc_bits: {from: 10, to: 12, step: 1}

# Each space is an architecture with every combination of its values. The campaign is their union.
spaces:
  - architecture: multi_exposure
    exposure_count: [2, 3]
    exposure_ratio: {from: 4, to: 128, count: 6, scale: log}
  - architecture: short_integration
    short_count: [1, 2, 4, 8]
    short_divisor: {from: 32, to: 1024, count: 6, scale: log}
  - architecture: block_adaptive
    block_size_px: [8, 16, 32]
    stacked: [false, true]

# A design's scene metrics are its worst over these. For a picture of your own:
#   - {file: street.hdr, median_lux: 1}
scenes:
  - builtin: night_road
  - builtin: tunnel_exit

# Columns of your own.
metrics:
  stops_per_watt: scene_usable_stops / power_mw * 1000

# Designs that miss a constraint are stored, but kept off the front.
constraints:
  - snr_valley_db >= 20
  - max_frame_rate_fps >= frame_rate_fps

objectives:
  dr_db: max
  scene_snr_db: max
  power_mw: min

# Prices of your own process; see 'dse list technology'.
# technology:
#   link_bit_pj: 5
