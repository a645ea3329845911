"""SOS2 coordinate descent (the paper's Algorithm 1), over a choice of engine."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from solvers.anchors import generate_anchors, search_directions
from solvers.evaluator import Evaluator
from solvers.market import Floats
from solvers.objective import Objective
from solvers.problem import Design, SolverOptions
from solvers.stopping import Clock

# The descent ends when a pass over all directions gains less than this gap.
LEAST_GAIN = 1e-5


class Engine(Protocol):
    def design_at(self, fares: Floats) -> Design:
        """Solve the second stage."""

    def best_between(self, anchors: list[Design]) -> Floats:
        """The fares on the anchors' line where the interpolated objective is highest."""


def segment_peaks(values: Floats, bends: Floats) -> tuple[Floats, Floats]:
    """For each segment between anchors: how far along its quadratic peaks, and how high."""
    rise = np.diff(values)
    vertex = 0.5 + rise / (2 * np.where(bends > 0, bends, 1))
    along = np.where(bends > 0, np.clip(vertex, 0, 1), rise > 0)
    return along, values[:-1] + along * rise + along * (1 - along) * bends


class ClosedFormEngine:
    def __init__(self, objective: Objective) -> None:
        self._objective = objective

    def design_at(self, fares: Floats) -> Design:
        return self._objective.design_at(fares)

    def best_between(self, anchors: list[Design]) -> Floats:
        values = np.array([anchor.objective for anchor in anchors])
        along, peaks = segment_peaks(values, self._objective.bends(anchors))
        best = int(peaks.argmax())
        start, end = anchors[best].fares, anchors[best + 1].fares
        return np.asarray(start + along[best] * (end - start))


def sos2_descent(
    evaluator: Evaluator,
    engine: Engine,
    start: Design,
    options: SolverOptions,
    rng: np.random.Generator,
    clock: Clock,
    found: Callable[[Design], None],
) -> Design:
    """One trajectory. `found` hears of every improvement."""
    current, before = start, -np.inf
    while current.objective - before > LEAST_GAIN * evaluator.problem.gap_unit:
        before = current.objective
        shuffle = rng if options.random_order else None
        for direction in search_directions(evaluator.free, options.slanted, shuffle):
            anchors = []
            for fares in generate_anchors(
                current.fares, direction, evaluator.lower, evaluator.upper, options.anchors, rng
            ):
                if clock.expired:
                    return current
                is_current = np.array_equal(fares, current.fares)
                anchors.append(current if is_current else engine.design_at(fares))
            candidate = engine.design_at(evaluator.clip(engine.best_between(anchors)))
            if candidate.objective > current.objective:
                current = candidate
                found(current)
    return current
