"""Gradient ascent from a design to the nearest peak, within the limits."""

from typing import Any

import numpy as np
from scipy.optimize import minimize

from solvers.evaluator import Evaluator, better
from solvers.market import Flags, Floats
from solvers.objective import Objective
from solvers.problem import Design

MOST_ROUNDS = 8
# Aim this far inside a floor, per traveler, so that the optimiser's last digits do not break it.
FLOOR_MARGIN = 1e-9


def climb(evaluator: Evaluator, fares: Floats, active: Flags | None) -> Floats:
    """The local peak with these discounts, or with None the best ones at each step."""
    free, lower, upper = evaluator.free, evaluator.lower, evaluator.upper
    if not free.any():
        return fares
    width = (upper - lower)[free]

    def fares_at(position: Floats) -> Floats:
        result = lower.copy()
        # Exactly on a bound when within rounding of it, so that caps are recognised.
        inside = np.where(position < 1e-10, 0, position) * width + lower[free]
        result[free] = np.where(position > 1 - 1e-10, upper[free], inside)
        return result

    def scaled(metric: Objective, origin: float, unit: float) -> Any:
        def value_and_gradient(position: Floats) -> tuple[float, Floats]:
            value, gradient = metric.value_and_gradient(fares_at(position), active)
            return (value - origin) / unit, gradient[free] * width / unit

        return value_and_gradient

    objective = evaluator.objective
    loss = scaled(objective, objective.constant, -evaluator.problem.gap_unit)
    start, bounds = (fares - lower)[free] / width, [(0, 1)] * len(width)
    if active is None or not evaluator.problem.has_limits:
        options = {"ftol": 1e-14, "gtol": 1e-8, "maxiter": 200}
        peak = minimize(loss, start, jac=True, bounds=bounds, method="L-BFGS-B", options=options)
        return fares_at(peak.x)

    constraints = []
    for metric, least in evaluator.floors:
        slack = scaled(metric, least + FLOOR_MARGIN * evaluator.travelers, evaluator.travelers)
        constraints.append(
            {"type": "ineq", "fun": lambda x, f=slack: f(x)[0], "jac": lambda x, f=slack: f(x)[1]}
        )
    rows = evaluator.prices.by_category
    if len(rows.category):
        discounted = rows.discounted(active)

        def price_slopes(position: Floats) -> Floats:
            at = fares_at(position)
            by_fare = -rows.terms * (1 - at[-1] * discounted)[:, None]
            by_rate = discounted * (rows.terms @ at[:-1])
            return np.asarray(np.column_stack([by_fare, by_rate])[:, free] * width)

        constraints.append(
            {
                "type": "ineq",
                "fun": lambda x: rows.slack(fares_at(x), discounted),
                "jac": price_slopes,
            }
        )
    options = {"ftol": 1e-11, "maxiter": 60}
    peak = minimize(
        loss, start, jac=True, bounds=bounds, constraints=constraints, method="SLSQP",
        options=options,
    )  # fmt: skip
    return fares_at(peak.x)


def polish(evaluator: Evaluator, fares: Floats, active: Flags) -> Design | None:
    """Alternate between the best fares for the discounts and the best discounts for the fares.

    The start need not meet the limits. Returns None if nothing that does was found.
    """
    patterns = evaluator.objective.patterns
    if not evaluator.problem.has_limits and not len(patterns.choices.linked_groups):
        return evaluator.design_at(climb(evaluator, fares, None))
    best = None
    for _ in range(MOST_ROUNDS):
        fares = climb(evaluator, fares, active)
        found = better(evaluator.design_at(fares), evaluator.checked(fares, active))
        if found is None or better(best, found) is best:
            break
        best = found
        if np.array_equal(found.active, active):
            break
        active = found.active
    return best
