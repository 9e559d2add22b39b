"""The round trip of a lone request to `dse eval --stream`."""

import json
import statistics
import subprocess
import time

from harness import DSE


def run() -> None:
    for architecture in ("linear", "multi_exposure", "short_integration", "block_adaptive", "tone_mapping", "flux_regression"):
        with subprocess.Popen([*DSE, "eval", "--stream"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as dse:
            assert dse.stdin and dse.stdout
            times_ms = []
            for request in range(3000):
                start = time.perf_counter()
                print(json.dumps({"architecture": architecture, "full_well_e": 5000 + request}), file=dse.stdin, flush=True)
                answer = dse.stdout.readline()
                times_ms.append(1000 * (time.perf_counter() - start))
                assert json.loads(answer)["status"] == "ok", answer
        median_ms, slow_ms = statistics.median(times_ms), statistics.quantiles(times_ms, n=100)[-1]
        print(f"{architecture}: median {median_ms:.2f} ms, 99th percentile {slow_ms:.2f} ms", flush=True)
