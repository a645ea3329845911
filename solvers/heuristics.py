"""Searches that prove nothing: warm starts and restarts (the paper's Algorithm 2)."""

from collections.abc import Callable

import numpy as np

from solvers.evaluator import Evaluator
from solvers.problem import Design, SolverOptions
from solvers.sos2 import ClosedFormEngine, Engine, sos2_descent
from solvers.stopping import Clock


def _engine(evaluator: Evaluator, options: SolverOptions) -> Engine:
    return ClosedFormEngine(evaluator.objective)


def _warm_starts(
    evaluator: Evaluator,
    engine: Engine,
    options: SolverOptions,
    rng: np.random.Generator,
    clock: Clock,
    found: Callable[[Design], None],
) -> list[Design]:
    samples: list[Design] = []
    wanted = 0 if options.warm_start == "none" else options.warm_start_samples
    while len(samples) < wanted and not clock.expired:
        samples.append(engine.design_at(rng.uniform(evaluator.lower, evaluator.upper)))
        found(samples[-1])
    return samples


def search(
    evaluator: Evaluator,
    options: SolverOptions,
    clock: Clock,
    improved: Callable[[Design], None] = lambda design: None,
) -> Design:
    """The best design found within the restarts and the time limit, ignoring any limits."""
    rng, engine = np.random.default_rng(options.seed), _engine(evaluator, options)
    record: list[Design] = []

    def found(design: Design) -> None:
        if not record or design.objective > record[-1].objective:
            record.append(design)
            improved(design)

    starts = _warm_starts(evaluator, engine, options, rng, clock, found)
    starts.sort(key=lambda design: design.objective)
    for _ in range(options.restarts or (1 if options.method == "branch_and_bound" else 10)):
        if record and clock.expired:
            break
        fares = rng.uniform(evaluator.lower, evaluator.upper)
        start = starts.pop() if starts else engine.design_at(fares)
        found(start)
        sos2_descent(evaluator, engine, start, options, rng, clock, found)
    return record[-1]
