"""Makes the results that the notebooks read."""

import argparse
import shlex
import subprocess
from pathlib import Path

EXPERIMENTS = Path(__file__).resolve().parents[1]
PARTS = ["driving-camera", "papers"]

# For each chip, the settings whose curves its paper compares.
CURVES = {
    "sasaki": ["short_count=1", "short_count=2", "short_count=8"],
    "cotteleer": ["subexposure_count=1", "subexposure_count=4", "subexposure_ratio=4"],
    "peizerat": ["max_exponent=0", "max_exponent=10"],
    "vargas-sierra": ["frame_rate_fps=30", "frame_rate_fps=0.125"],
    "gulve": ["reference_shape=sine", "reference_shape=ramp", "reference_shape=constant"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="by default both")
    parser.add_argument("--dse", default="dse", help="the command that starts Dse")
    parser.add_argument("--out", type=Path, default=EXPERIMENTS.parent / "out-notebooks")
    options = parser.parse_args()

    def dse(*arguments: object) -> None:
        subprocess.run([*shlex.split(options.dse), *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)

    if options.part != "papers":
        dse("run", EXPERIMENTS / "driving-camera.yaml", "--out", options.out / "driving-camera")
    for chip, settings in CURVES.items() if options.part != "driving-camera" else []:
        dse("run", EXPERIMENTS / "papers" / f"{chip}.yaml", "--out", options.out / chip)
        for setting in settings:
            curve = options.out / "curves" / chip / f"{setting}.parquet"
            dse("curve", "--preset", chip, "--set", setting, "--points-per-decade", 50, "--out", curve)


if __name__ == "__main__":
    main()
