"""A grid without scenes, from start-up to the front and the report."""

import time

import optuna

from harness import run_campaign


def campaign(noise_values: int) -> str:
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
objectives: {{dr_db: max, snr_dip_db: min, power_mw: min}}
"""


def optuna_trials_per_second() -> float:
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.RandomSampler(seed=0))
    start = time.perf_counter()
    study.optimize(lambda trial: sum(trial.suggest_float(name, 0, 1) for name in "abcde"), n_trials=2000)
    return 2000 / (time.perf_counter() - start)


def run() -> None:
    peer = optuna_trials_per_second()
    print(f"Optuna in memory, with an empty objective of five parameters: {peer:,.0f} trials/s", flush=True)
    for millions, workers in ((1, 2), (1, 1), (10, 2)):
        repeats = 3 if (millions, workers) == (1, 2) else 1
        usage = run_campaign(campaign(20 * millions), "--workers", str(workers), repeats=repeats)
        ratio = millions * 1e6 / usage.seconds / peer
        print(f"{millions} M, {workers} workers: {usage.seconds:.1f} s, {usage.peak_mb:.0f} MB, {ratio:.0f} × Optuna", flush=True)
