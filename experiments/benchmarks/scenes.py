"""Time and memory against the size of a scene, read from half-float OpenEXR."""

import subprocess
import tempfile
from pathlib import Path

from harness import DSE, measure, run_campaign


def run() -> None:
    for width, height in ((2448, 1632), (8256, 5504)):
        with tempfile.TemporaryDirectory() as folder:
            path = str(Path(folder, "scene.exr"))
            pattern = ["--pattern", "noise:type=gaussian", "256x192", "3", "--abs", "--powc", "4", "--resample", f"{width}x{height}"]
            subprocess.run(["oiiotool", *pattern, "-d", "half", "--compression", "piz", "-o", path], check=True)
            usages = {"read": measure([*DSE, "scene", path])}
            for fidelity in ("expected", "simulated"):
                campaign = f"""
                    spaces: [{{architecture: multi_exposure}}, {{architecture: block_adaptive}}]
                    scenes: [{{file: {path}, median_lux: 1}}]
                    fidelity: {fidelity}
                    objectives: {{scene_snr_db: max}}
                """
                usages[fidelity] = run_campaign(campaign, repeats=1)
        figures = ", ".join(f"{name} {usage.seconds:.1f} s and {usage.peak_mb:.0f} MB" for name, usage in usages.items())
        print(f"{width * height / 1e6:.0f} megapixels: {figures}", flush=True)
