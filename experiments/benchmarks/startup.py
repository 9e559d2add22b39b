"""The time of a command that does little."""

from harness import DSE, measure


def run() -> None:
    for command in (["--help"], ["eval", "--set", "architecture=multi_exposure"]):
        print(f"dse {' '.join(command)}: {sorted(measure([*DSE, *command]) for _ in range(7))[3].seconds:.2f} s", flush=True)
