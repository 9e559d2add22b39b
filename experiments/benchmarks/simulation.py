"""Simulated and scored pixel reads on one core, beside NumPy's noise and quantisation alone."""

import os
import time

import numpy

from harness import run_campaign

PIXELS = 768 * 432

# Every read of these designs is simulated for every pixel: a design, its reads of a pixel, and the frames to time.
DESIGNS = [
    ("architecture: linear", 1, 2000),
    ("architecture: multi_exposure, exposure_count: 3, merge: weighted", 3, 400),
    ("preset: cotteleer", 4, 400),
    ("architecture: block_adaptive", 1, 1000),
    ("architecture: tone_mapping", 1, 200),
    ("architecture: flux_regression", 868, 4),
]


def seconds(design: str, median_lux: float, frames: int) -> float:
    campaign = f"""
spaces: [{{{design}}}]
scenes: [{{builtin: night_road, median_lux: {median_lux}}}]
fidelity: simulated
frames: {frames}
objectives: {{scene_snr_db: max}}
"""
    return run_campaign(campaign, "--workers", "1", repeats=1).seconds


def numpy_reads_per_second() -> float:
    random = numpy.random.default_rng(0)
    means = random.lognormal(numpy.log(700), 2, PIXELS)
    start = time.perf_counter()
    for _ in range(50):
        numpy.clip(numpy.floor((random.poisson(means) + random.normal(0, 2, PIXELS)) / 2.44), 0, 4095)
    return 50 * PIXELS / (time.perf_counter() - start)


def run() -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    print(f"NumPy: {numpy_reads_per_second() / 1e6:.0f} M reads/s")
    for design, reads, frames in DESIGNS:
        # The difference between a long run and a short one leaves out the start-up.
        few = frames // 4
        rates = [reads * PIXELS * frames / (seconds(design, lux, few + frames) - seconds(design, lux, few)) for lux in (1, 0.01)]
        print(f"{design}: {rates[0] / 1e6:.0f} M reads/s at 1 lx, {rates[1] / 1e6:.0f} M at 0.01 lx", flush=True)
    os.sched_setaffinity(0, cores)
