"""Simulated and scored pixel reads on one core, beside NumPy's noise and quantisation alone."""

import os
import time

import numpy

from harness import run_campaign

PIXELS = 768 * 432
ROUNDS = 2

# A design, the reads that it simulates for every pixel, and the frames to time. Reads that only bright rows need are not counted.
DESIGNS = [
    ("architecture: linear", 1, 800),
    ("architecture: multi_exposure, exposure_count: 3, merge: weighted", 3, 280),
    ("preset: cotteleer", 4, 200),
    ("architecture: coded_exposure", 2, 400),
    ("architecture: block_adaptive", 1, 600),
    ("architecture: lofic", 1, 600),
    ("architecture: logarithmic", 1, 600),
    ("architecture: self_reset", 1, 600),
    ("architecture: time_to_saturation", 1, 300),
    ("architecture: well_adjust", 1, 300),
    ("architecture: tone_mapping", 1, 160),
]


def seconds(design: str, median_lux: float, frames: int) -> float:
    campaign = f"""
spaces: [{{{design}}}]
scenes: [{{builtin: night_road, median_lux: {median_lux}}}]
fidelity: simulated
frames: {frames}
objectives: {{scene_snr_db: max}}
"""
    return run_campaign(campaign, "--workers", "1", repeats=1, report=False).seconds


def seconds_per_pixel(design: str, median_lux: float, frames: int) -> float:
    """The difference between a long run and a short one leaves out the start-up. Each is the best of its rounds, as NumPy is."""
    few = frames // 4
    long, short = (min(seconds(design, median_lux, count) for _ in range(ROUNDS)) for count in (few + frames, few))
    return (long - short) / frames / PIXELS


def numpy_seconds_per_read() -> float:
    random = numpy.random.default_rng(0)
    means = random.lognormal(numpy.log(700), 2, PIXELS)
    start = time.perf_counter()
    for _ in range(40):
        numpy.clip(numpy.floor((random.poisson(means) + random.normal(0, 2, PIXELS)) / 2.44), 0, 4095)
    return (time.perf_counter() - start) / 40 / PIXELS


def run() -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    for design, reads, frames in DESIGNS:
        peer = 1e-6 / min(numpy_seconds_per_read() for _ in range(ROUNDS))
        light, dark = (reads / seconds_per_pixel(design, lux, frames) / 1e6 for lux in (1, 0.01))
        print(f"{design}: {light:.0f} M reads/s at 1 lx, {dark:.0f} M at 0.01 lx; NumPy {peer:.1f} M; {light / peer:.1f} ×", flush=True)
    for design in ("architecture: flux_regression", "preset: gulve"):
        light, dark = (800 * 512 * seconds_per_pixel(design, lux, 8) for lux in (1, 0.01))
        print(f"{design}: 800 × 512 pixels of 868 comparisons take {light:.2f} s at 1 lx, {dark:.2f} s at 0.01 lx", flush=True)
    os.sched_setaffinity(0, cores)
