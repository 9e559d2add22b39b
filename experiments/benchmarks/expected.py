"""The expected metrics of one design on a 1024 × 512 scene, beside a NumPy Monte Carlo of the same design."""

import tempfile
import time
from pathlib import Path

import numpy
from numpy.typing import NDArray

from harness import run_campaign

MEDIAN_FLUX_E_S = 4090 * 9 * 0.6


def monte_carlo_snr_db(flux_e_s: NDArray[numpy.float64]) -> float:
    """multi_exposure at its defaults."""
    random, step_e = numpy.random.default_rng(0), 10_000 / 4096
    estimate = numpy.full(flux_e_s.shape, 10_000 * 30.0 * 17)
    for time_s in (1 / 30 / 17, 16 / 30 / 17):
        read_e = (numpy.floor((random.poisson(flux_e_s * time_s) + random.normal(0, 2, flux_e_s.shape)) / step_e) + 0.5) * step_e
        estimate = numpy.where(read_e < 10_000, read_e / time_s, estimate)
    return float(-10 * numpy.log10(numpy.minimum((estimate / flux_e_s - 1) ** 2, 1).mean()))


def run() -> None:
    levels = numpy.random.default_rng(1).lognormal(0, 2, (512, 1024))
    start = time.perf_counter()
    for _ in range(5):
        monte_carlo_snr_db(levels * MEDIAN_FLUX_E_S)
    peer_s = (time.perf_counter() - start) / 5
    with tempfile.TemporaryDirectory() as folder:
        numpy.save(Path(folder, "scene.npy"), levels)

        def seconds(designs: int) -> float:
            campaign = f"""
                spaces: [{{architecture: multi_exposure, full_well_e: {{from: 9000, to: 11000, count: {designs}}}}}]
                scenes: [{{file: {folder}/scene.npy, median_lux: 1}}]
                objectives: {{scene_snr_db: max}}
            """
            return run_campaign(campaign, "--workers", "1", repeats=1).seconds

        # The difference between a long run and a short one leaves out the start-up.
        own_s = (seconds(300_000) - seconds(100_000)) / 200_000
    print(f"{own_s * 1e6:.0f} µs a design, with its row; NumPy {peer_s * 1e3:.0f} ms, or {peer_s / own_s:,.0f} times as long")
