"""A grid without scenes, from start-up to the front and the report; and what a second worker gains."""

import statistics
import time

import optuna

from harness import REPEATS, Usage, median, run_campaign

PEER_TRIALS = 2000

SIMULATED = """
spaces: [{architecture: multi_exposure, exposure_ratio: {from: 4, to: 128, count: 128, scale: log}}]
scenes: [{builtin: night_road}]
fidelity: simulated
frames: 60
objectives: {scene_snr_db: max}
"""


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


def draw_design(trial: optuna.Trial) -> tuple[float, float, float]:
    """The campaign's space, with nothing evaluated."""
    trial.suggest_float("full_well_e", 5000, 50000, log=True)
    trial.suggest_float("read_noise_e", 1, 4.8)
    trial.suggest_int("adc_bits", 10, 14)
    if trial.suggest_categorical("architecture", ["short_integration", "multi_exposure"]) == "short_integration":
        trial.suggest_int("short_count", 1, 8)
        trial.suggest_float("short_divisor", 32, 2048, log=True)
    else:
        trial.suggest_int("exposure_count", 2, 3)
        trial.suggest_float("exposure_ratio", 4, 128, log=True)
        trial.suggest_categorical("merge", ["switch", "weighted"])
    return 0, 0, 0


def optuna_trials_per_second() -> float:
    """Its fastest sampler on a short study, since it slows as a study grows."""
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(directions=["maximize", "minimize", "minimize"], sampler=optuna.samplers.RandomSampler(seed=0))
    start = time.perf_counter()
    study.optimize(draw_design, n_trials=PEER_TRIALS)
    return PEER_TRIALS / (time.perf_counter() - start)


def one_and_two_workers(text: str) -> tuple[Usage, Usage]:
    rounds = [[run_campaign(text, "--workers", workers, repeats=1) for workers in "12"] for _ in range(REPEATS)]
    return median([one for one, _ in rounds]), median([two for _, two in rounds])


def run() -> None:
    # In turns, so that a busy spell of the machine falls on both.
    rounds = [(optuna_trials_per_second(), run_campaign(campaign(20), "--workers", "2", repeats=1)) for _ in range(7)]
    peer, million = statistics.median(rate for rate, _ in rounds), median([usage for _, usage in rounds])
    print(f"1 M: {million.seconds:.1f} s, {million.peak_mb:.0f} MB: {1e6 / million.seconds / peer:.0f} × Optuna's {peer:,.0f} trials/s")
    for name, text in (("1 M", campaign(20)), ("10 M", campaign(200)), ("Simulated", SIMULATED)):
        one, two = one_and_two_workers(text)
        print(f"{name}: {two.seconds:.1f} s and {two.peak_mb:.0f} MB with two workers;", end=" ")
        print(f"{one.seconds:.1f} s with one, or {one.seconds / two.seconds:.2f} × as long", flush=True)
