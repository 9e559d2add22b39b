# A moving car meets pulsed LED lamps, and then the mouth of a tunnel. Which schemes keep the lamps, and how soon do they recover?
name: driving-flicker
base:
  read_noise_e: 1.5
  adc_bits: 11
  gain_ratio: [1, 4]
  shutter: [rolling, global]
spaces:
  - {architecture: multi_exposure, exposure_count: [2, 3], exposure_ratio: [16, 64]}
  - {architecture: short_integration, short_count: [2, 8], short_divisor: 512}
  - {architecture: subexposure_sum, subexposure_count: [4, 8]}
  - {architecture: block_adaptive, stacked: true, controller: [jump, step]}
scenes:
  - {builtin: night_road, name: lamps, pan_px_s: 120, flicker: {hz: 90, duty: 0.1, above_lux: 50}}
  - {builtin: tunnel_exit, name: exit, step: {at_s: 0.1, factor: 30}}
fidelity: simulated
frames: 8
objectives:
  scene_snr_db: max
  scene_pulse_missed_fraction: min
  scene_settle_frames: min
  power_mw: min
