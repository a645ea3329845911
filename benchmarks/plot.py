"""The race as a picture."""

from pathlib import Path
from statistics import median

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from benchmarks.race import OURS, Race

# A logarithmic axis has no zero, so a smaller shortfall is drawn at this height.
LEAST_SHOWN = 0.01
# Okabe and Ito's colours; the variants of SOS2-CD share one, and differ in their dashes.
STYLES = [
    ("#000000", "-"),
    ("#0072B2", "-"),
    ("#0072B2", "--"),
    ("#56B4E9", "-"),
    ("#56B4E9", "--"),
    ("#CC79A7", "-"),
    ("#E69F00", "-"),
    ("#D55E00", "-."),
    ("#009E73", "-"),
]


def plot_race(race: Race, path: Path) -> None:
    figure = Figure(figsize=(9.5, 4.8), layout="constrained")
    axes = figure.subplots(subplot_kw={"xscale": "log", "yscale": "log"})
    first = min(history[0].seconds for each in race.histories.values() for history in each)
    moments = np.geomspace(min(first, race.seconds / 10), race.seconds, 300)
    for method, (colour, dashes) in zip(race.histories, STYLES, strict=True):
        heights = [max(median(race.shortfalls(method, at)), LEAST_SHOWN) for at in moments]
        width = 3 if method == OURS else 1.5
        axes.step(moments, heights, where="post", c=colour, ls=dashes, lw=width, label=method)
    excess = [max(median(race.bound_excesses(at)), LEAST_SHOWN) for at in moments]
    axes.step(moments, excess, "k:", where="post", lw=2, label="Our upper bound, above the best")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_xlabel("Seconds")
    axes.set_ylabel(
        f"Objective short of the best found (median; {LEAST_SHOWN:g} or less at the foot)"
    )
    axes.yaxis.label.set_fontsize(9)
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False, fontsize=9)
    figure.savefig(path, dpi=110)
