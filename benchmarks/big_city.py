"""Time and peak memory of `fare-alliance run` on made-up files of a big city's size.

    python -m benchmarks.big_city FOLDER

At the default size: 5 million stop times, 10,000 bus stops, 15 million block flows and about
170,000 passenger types. The files are kept in FOLDER for the next time; the results are not.
"""

import argparse
import multiprocessing
import sys
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.big_city_files import write_city
from benchmarks.markdown import BENCHMARKS_PAGE, rewrite
from benchmarks.whole_runs import cost_of_run, costs_table

TARGET_SECONDS, TARGET_GB = 300, 4
FULL_SIZE = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--size", type=int, default=FULL_SIZE, help="towns along a side, from 3 up")
    arguments = parser.parse_args()
    folder = arguments.folder / f"size-{arguments.size}"
    scenario = folder / "scenario.toml"
    if not scenario.exists():
        print(f"Writing the city's files to {folder}", file=sys.stderr)
        # In a process of its own, since a child's peak memory starts from its parent's.
        with multiprocessing.Pool(1) as pool:
            pool.apply(write_city, (folder, arguments.size))
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        cost = cost_of_run(scenario, Path(scratch), [], Path(scratch, "kernels"))
        (results,) = Path(scratch, "data_processed").glob("*/manifest.json")
        summary = pd.read_parquet(results.with_name("demand_summary.parquet")).iloc[0]
        gaps = pd.read_parquet(results.with_name("outcomes.parquet"))["gap"].dropna()
    text = (
        f"{summary['types']:,} passenger types and {summary['routes']:,} routes. The largest gap "
        f"of {len(gaps)} regimes is {gaps.max():.2g} dollars per traveler.\n\n"
        + costs_table({"From raw files, compiling the kernels": cost})
    )
    print(text)
    if arguments.size == FULL_SIZE:
        rewrite(BENCHMARKS_PAGE, {"city": text})
    if cost.seconds > TARGET_SECONDS or cost.peak_gb > TARGET_GB:
        sys.exit(f"The target of {TARGET_SECONDS} s and {TARGET_GB} GB was missed.")


if __name__ == "__main__":
    main()
