"""A grid without scenes, from start-up to the front."""

from harness import run_campaign


def campaign(noise_values: int, objectives: str) -> str:
    """50,000 designs for each value of the read noise."""
    return f"""
base:
  full_well_e: {{from: 5000, to: 50000, count: 25, scale: log}}
  read_noise_e: {{from: 1.0, to: 4.8, count: {noise_values}}}
  adc_bits: [10, 11, 12, 13, 14]
spaces:
  - architecture: short_integration
    short_count: [1, 2, 3, 4, 5, 6, 7, 8]
    short_divisor: {{from: 32, to: 2048, count: 25, scale: log}}
  - architecture: multi_exposure
    exposure_count: [2, 3]
    exposure_ratio: {{from: 4, to: 128, count: 50, scale: log}}
    merge: [switch, weighted]
objectives: {{{objectives}}}
"""


def run() -> None:
    for objectives in ("dr_db: max, snr_dip_db: min, power_mw: min", "dr_db: max"):
        for millions, repeats in ((1, 3), (10, 1)):
            usage = run_campaign(campaign(20 * millions, objectives), "--workers", "2", repeats=repeats)
            print(f"{millions} million designs, {objectives}: {usage.seconds:.1f} s, {usage.peak_mb:.0f} MB", flush=True)
