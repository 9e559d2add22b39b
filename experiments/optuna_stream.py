"""Optuna drives Dse through `dse eval --stream`: python3 experiments/optuna_stream.py --out out-optuna"""

import argparse
import json
import shlex
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Callable

import optuna

Row = dict[str, Any]


@contextmanager
def stream(command: Sequence[str]) -> Iterator[Callable[[Row], Row]]:
    """Gives a function from a design's parameters to its row."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as dse:
        def evaluate(design: Row) -> Row:
            assert dse.stdin and dse.stdout
            print(json.dumps(design), file=dse.stdin, flush=True)
            row: Row = json.loads(dse.stdout.readline() or '{"status": "failed", "reason": "dse has stopped"}')
            if row["status"] == "failed":
                raise RuntimeError(row["reason"])
            return row

        yield evaluate


def suggest(trial: optuna.Trial) -> Row:
    design: Row = {
        "architecture": trial.suggest_categorical("architecture", ["multi_exposure", "short_integration"]),
        "adc_bits": trial.suggest_int("adc_bits", 8, 14),
        "full_well_e": trial.suggest_float("full_well_e", 5e3, 5e4, log=True),
    }
    if design["architecture"] == "multi_exposure":
        design["exposure_count"] = trial.suggest_int("exposure_count", 2, 4)
        design["exposure_ratio"] = trial.suggest_float("exposure_ratio", 2, 256, log=True)
    else:
        design["short_count"] = trial.suggest_int("short_count", 1, 16)
        design["short_divisor"] = trial.suggest_float("short_divisor", 32, 4096, log=True)
    return design


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dse", default="dse", help="the command that starts Dse")
    parser.add_argument("--trials", type=int, default=500)
    parser.add_argument("--out", help="record the rows in this result folder")
    options = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(directions=["maximize", "minimize", "minimize"], sampler=optuna.samplers.NSGAIISampler(seed=1))
    with stream([*shlex.split(options.dse), "eval", "--stream", *(["--out", options.out] if options.out else [])]) as evaluate:
        def objectives(trial: optuna.Trial) -> tuple[float, float, float]:
            row = evaluate(suggest(trial))
            if row["status"] == "infeasible":
                raise optuna.TrialPruned(row["reason"])
            trial.set_user_attr("design_id", row["design_id"])
            return row["dr_db"], row["snr_dip_db"], row["power_mw"]

        study.optimize(objectives, n_trials=options.trials)
    print("design_id,dr_db,snr_dip_db,power_mw")
    for best in sorted(study.best_trials, key=lambda trial: tuple(trial.values)):
        print(best.user_attrs["design_id"], *best.values, sep=",")


if __name__ == "__main__":
    main()
