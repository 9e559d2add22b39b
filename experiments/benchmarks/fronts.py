"""The time to find a Pareto front."""

from harness import run_compiled


def run() -> None:
    run_compiled("fronts")
