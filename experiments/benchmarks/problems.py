"""The median hypervolume of 11 searches on ZDT and DTLZ problems."""

from harness import run_compiled


def run() -> None:
    run_compiled("problems")
