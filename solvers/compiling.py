"""Compile the kernels before any clock starts."""

from functools import cache

import numpy as np

from solvers.boxes import Bounder
from solvers.evaluator import Evaluator
from solvers.market import Market
from solvers.outcome import Weights
from solvers.problem import Problem


@cache
def compile_kernels() -> None:
    """Call each kernel on a one-route market. After the first run numba loads them from disk."""
    one, first = np.ones(1), np.zeros(1, np.int64)
    market = Market(
        one, -one, one, one, first, one, first, np.ones((1, 1), bool), one[None], one, one, 1
    )
    evaluator = Evaluator(Problem(market, Weights(profit=1), np.zeros(3), np.ones(3)))
    evaluator.objective.bends([evaluator.objective.design_at(evaluator.upper)] * 2)
    bounder = Bounder(evaluator)
    bounder.bound(bounder.whole())
