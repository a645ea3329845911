"""Writing measurements into the docs. It imports no solver, so its users can stay small."""

import os
import platform
import re
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path

BENCHMARKS_PAGE = Path(__file__).resolve().parents[1] / "docs" / "benchmarks.md"


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    lines = ([cell.replace("|", r"\|") for cell in row] for row in (header, rule, *rows))
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def hardware(*packages: str) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, "
        f"load average {os.getloadavg()[1]:.1f}, {platform.system()}, "
        f"Python {platform.python_version()}; "
        + ", ".join(f"{name} {version(name)}" for name in packages)
    )


def with_figures(page: str, figures: Mapping[str, str]) -> str:
    """Each goes between `<!-- name -->` and `<!-- /name -->`."""
    for name, text in figures.items():
        before, opening, rest = page.partition(f"<!-- {name} -->")
        _, closing, after = rest.partition(f"<!-- /{name} -->")
        if not closing:
            raise ValueError(f"the page has lost its markers for {name}")
        page = f"{before}{opening}\n\n{text}\n\n{closing}{after}"
    return page


def rewrite(page: Path, figures: Mapping[str, str]) -> None:
    page.write_text(with_figures(page.read_text("utf-8"), figures), "utf-8")
