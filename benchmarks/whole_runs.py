"""Time and peak memory of `fare-alliance run`, started as a planner starts it.

A command of its own that imports little, since a child's peak memory starts from its parent's.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.markdown import BENCHMARKS_PAGE, hardware, rewrite, table

PACKAGES = ("dagster", "pandas", "pyarrow", "numba")
# In order: each finds the results of those before it.
RERUNS = {
    "Nothing changed": [],
    "One more regime": ["regimes.benchmark.riders=1"],
    "A 10-point frontier": ["studies.frontier={against = ['vmt'], points = 10}"],
    "The 26-regime sweep": ["studies.sweep=true"],
}


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float


def cost_of_run(scenario: Path, folder: Path, settings: list[str], kernels: Path) -> Cost:
    """Results go to `folder`/data_processed, and compiled kernels to `kernels`."""
    command = [Path(sys.executable).with_name("fare-alliance"), "run", scenario.resolve()]
    command += [word for setting in settings for word in ("--set", setting)]
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(kernels)}
    environment.pop("DAGSTER_HOME", None)
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"The run failed with status {process.returncode}.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9)


def whole_runs(scenario: Path) -> dict[str, Cost]:
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        kernels = Path(first, "kernels")
        runs = [
            ("From raw files, compiling the kernels", first, []),
            ("From raw files", second, []),
            *((name, second, settings) for name, settings in RERUNS.items()),
        ]
        return {
            name: cost_of_run(scenario, Path(folder), settings, kernels)
            for name, folder, settings in runs
        }


def costs_table(costs: dict[str, Cost]) -> str:
    rows = [
        [name, f"{cost.seconds:.1f}", f"{cost.cpu_seconds:.1f}", f"{cost.peak_gb:.2f}"]
        for name, cost in costs.items()
    ]
    header = ["Run", "Seconds", "Processor seconds", "Peak memory, GB"]
    return f"{table(header, rows)}\n\nMeasured on: {hardware(*PACKAGES)}."


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.whole_runs", description=__doc__)
    parser.add_argument("scenario", type=Path)
    scenario = parser.parse_args().scenario
    text = f"Scenario `{scenario.name}`:\n\n{costs_table(whole_runs(scenario))}"
    print(text)
    rewrite(BENCHMARKS_PAGE, {"runs": text})


if __name__ == "__main__":
    main()
