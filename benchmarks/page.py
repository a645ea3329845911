"""The measurements as Markdown, between the markers of docs/benchmarks.md."""

import os
import platform
import re
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from math import inf
from pathlib import Path
from statistics import median

from benchmarks.general_solvers import Attempt
from benchmarks.race import OURS, Race
from benchmarks.speed import RegimeSpeed, Size
from solvers.problem import Solution


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    lines = ([cell.replace("|", r"\|") for cell in row] for row in (header, rule, *rows))
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _amount(value: float | None) -> str:
    return "none" if value is None or value == inf else f"{value:,.2f}"


def _proof(solution: Solution) -> str:
    if solution.gap is None:
        return "not proven"
    return f"{solution.gap:.5f}" + ("" if solution.proven else ", not proven")


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    packages = ("numpy", "numba", "scipy", "mip", "pyscipopt", "scikit-optimize")
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, "
        f"load average {os.getloadavg()[1]:.1f}, {platform.system()}, "
        f"Python {platform.python_version()}; "
        + ", ".join(f"{name} {version(name)}" for name in packages)
    )


def race_table(race: Race, regime: str) -> str:
    moments = [race.seconds / 40, race.seconds / 4, race.seconds]
    rows = [
        [
            method,
            *(_amount(median(race.shortfalls(method, moment))) for moment in moments),
            _amount(max(race.shortfalls(method, race.seconds))),
        ]
        for method in race.histories
    ]
    seeds = len(race.histories[OURS])
    header = ["Method", *(f"After {moment:g} s" for moment in moments), "Worst seed at the end"]
    return (
        f"Regime `{regime}`, {seeds} seed{'s' * (seeds > 1)}, {race.seconds:g} s each. The best "
        f"objective found is {_amount(race.best)}, and our bound shows that none is above "
        f"{_amount(race.upper_bound)}.\n\n{_table(header, rows)}"
    )


def general_solvers_table(attempts: Mapping[str, Attempt], cap: float, best: float) -> str:
    rows = [
        [
            name,
            f"{each.seconds:.1f}",
            "yes" if each.is_finished else "no",
            _amount(each.objective),
            _amount(each.upper_bound),
        ]
        for name, each in attempts.items()
    ]
    header = ["Solver", "Seconds", "Finished", "Best objective", "Upper bound"]
    aim = f"The cap is {cap:g} s, and the value to reach is {_amount(best)}."
    return f"{aim}\n\n{_table(header, rows)}"


def kernel_table(speeds: Mapping[str, RegimeSpeed]) -> str:
    rows = [
        [
            f"`{name}`",
            f"{1000 * each.kernel_seconds:.3f}",
            f"{1000 * each.plain_seconds:.3f}",
            f"{each.plain_seconds / each.kernel_seconds:.1f}",
            f"{1000 * each.tuned_seconds:.3f}",
            f"{each.tuned_seconds / each.kernel_seconds:.1f}",
        ]
        for name, each in speeds.items()
    ]
    yardsticks = ["Plain NumPy, ms", "Times faster", "Tuned NumPy, ms", "Times faster"]
    return _table(["Regime", "Kernel, ms", *yardsticks], rows)


def proof_table(speeds: Mapping[str, RegimeSpeed]) -> str:
    rows = [
        [
            f"`{name}`",
            f"{each.two_threads.seconds:.2f}",
            f"{each.two_threads.seconds / each.plain_seconds:,.0f}",
            f"{each.one_thread.seconds:.2f}",
            f"{each.two_threads.history[-1].boxes:,}",
            _proof(each.two_threads),
        ]
        for name, each in speeds.items()
    ]
    header = ["Regime", "Seconds", "In plain evaluations", "Seconds on one thread", "Boxes", "Gap"]
    return _table(header, rows)


def growth_table(small: Size, large: Size) -> str:
    rows = [
        [
            f"{each.types:,}",
            f"{each.solution.seconds:.2f}",
            f"{each.peak_bytes / 1e6:.1f}",
            _proof(each.solution),
        ]
        for each in (small, large)
    ]
    ratios = large.solution.seconds / small.solution.seconds, large.peak_bytes / small.peak_bytes
    rows.append(["Growth", *(f"{ratio:.1f} times" for ratio in ratios), ""])
    return _table(["Passenger types", "Seconds", "Peak memory, MB", "Gap"], rows)


def floor_table(floor: float, profit: float, solution: Solution) -> str:
    amounts = map(_amount, (floor, profit, -solution.design.objective))
    row = [*amounts, f"{solution.seconds:.2f}", _proof(solution)]
    return _table(["Profit floor", "Profit", "VMT", "Seconds", "Gap"], [row])


def with_figures(page: str, figures: Mapping[str, str]) -> str:
    """Each goes between `<!-- name -->` and `<!-- /name -->`."""
    for name, text in figures.items():
        before, opening, rest = page.partition(f"<!-- {name} -->")
        _, closing, after = rest.partition(f"<!-- /{name} -->")
        if not closing:
            raise ValueError(f"the page has lost its markers for {name}")
        page = f"{before}{opening}\n\n{text}\n\n{closing}{after}"
    return page
