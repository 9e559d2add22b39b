"""The time of a command that does little."""

from harness import DSE, measure, median


def run() -> None:
    for command in (["--help"], ["eval", "--set", "architecture=multi_exposure"]):
        print(f"dse {' '.join(command)}: {median([measure([*DSE, *command]) for _ in range(7)]).seconds:.2f} s", flush=True)
