"""Simulated and scored pixel reads on one core, beside NumPy's noise and quantisation alone."""

import os
import statistics
import tempfile
import time
from pathlib import Path

import numpy

from harness import DSE, measure

PIXELS = 768 * 432
SHARDS = 40

# A design, the reads that it simulates for every pixel, and the frames of a shard. Reads that only bright rows need are not counted.
DESIGNS = [
    ("architecture: linear", 1, 100),
    ("architecture: multi_exposure, exposure_count: 3, merge: weighted", 3, 30),
    ("architecture: subexposure_sum, subexposure_count: 4", 4, 30),
    ("preset: cotteleer", 4, 25),
    ("architecture: coded_exposure", 2, 50),
    ("architecture: block_adaptive", 1, 70),
    ("architecture: lofic", 1, 70),
    ("architecture: logarithmic", 1, 70),
    ("architecture: self_reset", 1, 70),
    ("architecture: well_adjust", 1, 35),
    ("architecture: time_to_saturation", 1, 30),
    ("architecture: tone_mapping", 1, 20),
]


def seconds_per_pixel(design: str, median_lux: float, frames: int) -> float:
    """The median time from one part of a run to the next, which leaves out the start-up. Frames that settle a chip count against it."""
    with tempfile.TemporaryDirectory() as folder:
        campaign, out = Path(folder, "campaign.yaml"), Path(folder, "out")
        campaign.write_text(f"""
            spaces: [{{{design}, quantum_efficiency: {{from: 0.59, to: 0.61, count: {SHARDS}}}}}]
            scenes: [{{builtin: night_road, median_lux: {median_lux}}}]
            fidelity: simulated
            frames: {frames}
            objectives: {{scene_snr_db: max}}
        """)
        measure([*DSE, "run", str(campaign), "--out", str(out), "--workers", "1"], report=False)
        times = sorted(part.stat().st_mtime for part in out.glob("designs/*.parquet"))
    assert len(times) == SHARDS
    return statistics.median(later - earlier for earlier, later in zip(times, times[1:])) / frames / PIXELS


def numpy_seconds_per_read() -> list[float]:
    random = numpy.random.default_rng(0)
    means, samples = random.lognormal(numpy.log(700), 2, PIXELS), []
    for _ in range(100):
        start = time.perf_counter()
        numpy.clip(numpy.floor((random.poisson(means) + random.normal(0, 2, PIXELS)) / 2.44), 0, 4095)
        samples.append((time.perf_counter() - start) / PIXELS)
    return samples


def run() -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    for design, reads, frames in DESIGNS:
        before, light = numpy_seconds_per_read(), reads / seconds_per_pixel(design, 1, frames) / 1e6
        peer = 1e-6 / statistics.median(before + numpy_seconds_per_read())
        dark = reads / seconds_per_pixel(design, 0.01, frames // 2) / 1e6
        print(f"{design}: {light:.0f} M reads/s at 1 lx, {dark:.0f} M at 0.01 lx; NumPy {peer:.1f} M; {light / peer:.1f} ×", flush=True)
    for design in ("architecture: flux_regression", "preset: gulve"):
        light, dark = (800 * 512 * seconds_per_pixel(design, lux, 1) for lux in (1, 0.01))
        print(f"{design}: 800 × 512 pixels of 868 comparisons take {light:.2f} s at 1 lx, {dark:.2f} s at 0.01 lx", flush=True)
    os.sched_setaffinity(0, cores)
