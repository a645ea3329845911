"""Publishable fares for each regime."""

import numpy as np

from assets.fares import rows
from assets.fares.board import schemas
from assets.fares.board.shortfall import shortfall_row
from assets.fares.case import Case
from assets.fares.games import alliance_problem, cooperation
from assets.fares.outcomes import Solved
from assets.scenario.board import Rounding
from assets.steps import StepContext, Tables
from solvers.market import fare_vector
from solvers.players import after_move
from solvers.rounding import round_design
from solvers.stopping import Clock


def rounding_tables(
    case: Case, solved: list[Solved], settings: Rounding, context: StepContext
) -> Tables:
    each_member = np.ones(case.members.sum())
    steps = fare_vector(
        each_member * settings.base_fare_step,
        each_member * settings.markup_step,
        settings.discount_step,
    )
    results, fare_rows, discount_rows = [], [], []
    for each in solved:
        context.progress(f"rounding {each.name}")
        game, exact = cooperation(case, each.regime, each.guaranteed), each.allied.fares
        alliance, clock = game.players[0], Clock(case.options.time_limit_seconds)
        design = round_design(alliance_problem(game, exact), exact[alliance.places], steps, clock)
        if design is None:
            context.warn(
                f'Regime "{each.name}": no rounded fares were found that meet its limits. '
                "Try smaller steps in studies.rounding."
            )
            continue
        if clock.expired:
            context.warn(f'Regime "{each.name}": time ran out; better rounded fares may exist.')
        fares, active = after_move(alliance, design, exact, each.active)
        change = case.outcome(fares, active).operator_profits - each.allied.operator_profits
        row = shortfall_row(case, each, fares, active)
        results.append(row | {"profit_change": change[case.members].sum()})
        fare_rows += [{"regime": each.name} | row for row in rows.fare_rows(case, fares)]
        discount_rows += [{"regime": each.name} | row for row in rows.discount_rows(case, active)]
    return {
        "rounding": rows.frame(schemas.ROUNDING, results),
        "rounded_fares": rows.frame(schemas.ROUNDED_FARES, fare_rows),
        "rounded_discounts": rows.frame(schemas.ROUNDED_DISCOUNTS, discount_rows),
    }
