"""Separates two light sources that alternate within one frame: python3 experiments/coded_exposure.py --out out-coded"""

import argparse
import shlex
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SUBEXPOSURES = 8
FRAME_RATE_FPS = 30
HEIGHT, WIDTH = 96, 256


def read_pfm(path: Path) -> NDArray[np.float32]:
    return np.frombuffer(path.read_bytes()[-4 * HEIGHT * WIDTH:], "<f4").reshape(HEIGHT, WIDTH)[::-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dse", default="dse", help="the command that starts Dse")
    parser.add_argument("--contrast", type=float, default=0.9, help="the pixel's transfer contrast")
    parser.add_argument("--out", type=Path, default=Path("out-coded"))
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)

    # Two discs of light that overlap in the middle.
    rows, columns = np.ogrid[:HEIGHT, :WIDTH]
    left, right = (np.hypot(rows - HEIGHT / 2, (columns - centre) / 2) < 40 for centre in (90, 166))
    np.save(options.out / "left.npy", left.astype("f4"))
    np.save(options.out / "right.npy", right.astype("f4"))
    (options.out / "design.yaml").write_text(f"""
architecture: coded_exposure
code: alternating
code_count: {SUBEXPOSURES}
transfer_contrast: {options.contrast}
frame_rate_fps: {FRAME_RATE_FPS}
shutter: global
scenes: [{{files: [left.npy, right.npy], frame_rate_fps: {SUBEXPOSURES * FRAME_RATE_FPS}, loop: true, lux_per_unit: 15}}]
""")
    capture = ["capture", str(options.out / "design.yaml"), "--frames", "1", "--out", str(options.out)]
    subprocess.run([*shlex.split(options.dse), *capture], check=True, stdout=subprocess.DEVNULL)

    first, second = (read_pfm(options.out / f"tap_{tap}.pfm") for tap in (1, 2))
    leaks = [second[left & ~right].mean() / first[left & ~right].mean(), first[right & ~left].mean() / second[right & ~left].mean()]
    print(f"cross-talk {leaks[0]:.4f} and {leaks[1]:.4f}; the contrast alone gives {(1 - options.contrast) / (1 + options.contrast):.4f}")
    print(f"tap_1.png and tap_2.png in {options.out} each show one source, and estimate.png both.")


if __name__ == "__main__":
    main()
