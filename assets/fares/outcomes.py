"""Every regime under every setting, recomputed in plain NumPy from the stored fares."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from assets.fares import rows, schemas
from assets.fares.case import Case, weights_of
from assets.fares.games import guaranteed_profit
from assets.fares.limits import achieved
from assets.scenario.regimes import Regime
from assets.steps import StepContext, Tables
from solvers.outcome import Outcome


@dataclass(frozen=True, eq=False)
class Solved:
    """A regime's stored answer."""

    name: str
    regime: Regime
    allied: Outcome
    active: np.ndarray
    noncooperative: Outcome
    guaranteed: float
    proof: Mapping[str, Any]  # None for a null


def read_solved(case: Case, context: StepContext) -> list[Solved]:
    """Reads `regimes` and the tables in `SOLVED_TABLES`."""
    designs, discounts = context.table("designs"), context.table("discounts")
    equilibrium_fares = context.table("equilibrium_fares")
    solved = []
    for name, regime in context.scenario.regimes.items():
        active = rows.read_active(case.categories, discounts, name)
        alone = rows.read_fares(case.operators, equilibrium_fares, name)
        first = designs[designs["regime"] == name].iloc[0].dropna()
        proof = {
            each.name: first.get(each.name) for each in (*schemas.PROOF, schemas.SOLVE_SECONDS)
        }
        allied = case.outcome(rows.read_fares(case.operators, designs, name), active)
        guaranteed = guaranteed_profit(case, alone)
        solved.append(Solved(name, regime, allied, active, case.outcome(alone), guaranteed, proof))
    return solved


def _fare_rows(case: Case, outcome: Outcome, is_chosen: bool) -> list[rows.Row]:
    on_cap = is_chosen & (case.upper > case.lower) & (outcome.fares >= case.upper - 1e-9)
    count = len(case.operators)
    return [
        {**row, "base_fare_on_cap": on_cap[index], "markup_on_cap": on_cap[count + index]}
        for index, row in enumerate(rows.fare_rows(case, outcome.fares))
    ]


def outcome_tables(case: Case, solved: list[Solved]) -> Tables:
    today = {} if case.current is None else {"current": case.outcome(case.current)}
    fares, outcomes, operators, limits, allocation = [], [], [], [], []
    for each in solved:
        settings = {"allied": each.allied, "noncooperative": each.noncooperative, **today}
        for setting, outcome in settings.items():
            key = {"regime": each.name, "setting": setting}
            fares += [key | row for row in _fare_rows(case, outcome, setting != "current")]
            operators += [key | row for row in rows.operator_rows(case, outcome)]
            outcomes.append(
                {
                    **key,
                    **rows.metrics_row(case, weights_of(each.regime), outcome),
                    **rows.usage_row(case, outcome),
                    **(each.proof if setting == "allied" else {}),
                }
            )
        regime = {"regime": each.name}
        reached = achieved(case, each.regime.limits, each.guaranteed, each.allied)
        limits += [regime | row for row in reached]
        shares = rows.allocation_rows(case, each.allied, each.noncooperative)
        allocation += [regime | row for row in shares]
    return {
        "fares": rows.frame(schemas.FARES, fares),
        "outcomes": rows.frame(schemas.OUTCOMES, outcomes),
        "operator_outcomes": rows.frame(schemas.OPERATOR_OUTCOMES, operators),
        "limits": rows.frame(schemas.LIMITS, limits),
        "allocation": rows.frame(schemas.ALLOCATION, allocation),
    }
