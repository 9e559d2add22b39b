"""The report of a million designs: its size, the time to write it, and the time until Chromium has drawn the front."""

import re
import subprocess
import tempfile
from pathlib import Path

from harness import DSE, measure, median
from sweep import campaign


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, "campaign.yaml"), Path(folder, "out")
        source.write_text(campaign(20))
        measure([*DSE, "run", str(source), "--out", str(out)])
        usage = median([measure([*DSE, "report", str(out)]) for _ in range(3)])
        browser = ["chromium", "--headless", "--no-sandbox", "--window-size=1366,768", "--dump-dom", (out / "report.html").as_uri()]
        ready = re.search(r'<body data-ready="(\d+)"', subprocess.run(browser, check=True, capture_output=True, text=True).stdout)
        assert ready
        megabytes = (out / "report.html").stat().st_size / 1e6
        print(f"{megabytes:.1f} MB, written by a new process in {usage.seconds:.1f} s, and usable after {int(ready[1]) / 1000:.1f} s")
