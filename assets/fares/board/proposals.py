"""The planner's own fares, judged by each regime."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from assets.errors import bad_setting, did_you_mean
from assets.fares import rows
from assets.fares.board import schemas
from assets.fares.board.shortfall import shortfall_row
from assets.fares.case import Case
from assets.fares.games import alliance_problem, cooperation
from assets.fares.outcomes import Solved
from assets.scenario.board import Proposal
from solvers.evaluator import Evaluator
from solvers.market import Flags, Floats


def _fares(case: Case, proposal: Proposal, optimum: Floats) -> Floats:
    fares, count = optimum.copy(), len(case.operators)
    for index, operator in enumerate(case.operators):
        places = [index, count + index]
        if operator in proposal.fares:
            fare = proposal.fares[operator]
            fares[places] = fare.base_fare, fare.markup_per_mile
        elif case.members[index] and case.current is not None:
            fares[places] = case.current[places]
    fares[-1] = proposal.discount_rate
    return fares


def named_discounts(case: Case, names: tuple[str, ...], key: str) -> Flags:
    known = {category.casefold(): category for category in case.categories}
    for name in names:
        if name.casefold() not in known:
            hint = did_you_mean(name, case.categories) or "The discounts table lists them."
            raise bad_setting(key, f'there is no category "{name}".', hint)
    chosen = [name if name in case.categories else known[name.casefold()] for name in names]
    return np.asarray(pd.Index(case.categories).isin(chosen))


def _judge(case: Case, solved: Solved, name: str, proposal: Proposal) -> rows.Row:
    fares = _fares(case, proposal, solved.allied.fares)
    game = cooperation(case, solved.regime, solved.guaranteed)
    evaluator, own = Evaluator(alliance_problem(game, fares)), fares[game.players[0].places]
    if proposal.discounted is None:
        active = (evaluator.design_at(own) or evaluator.objective.design_at(own)).active
    else:
        active = named_discounts(case, proposal.discounted, f"studies.proposals.{name}.discounted")
    in_range = (case.lower - 1e-12 <= fares) & (fares <= case.upper + 1e-12)
    return shortfall_row(case, solved, fares, active) | {
        "proposal": name,
        "within_bounds": in_range[:-1].all() and (in_range[-1] or not active.any()),
        "meets_limits": evaluator.checked(own, active) is not None,
    }


def proposals_table(
    case: Case, solved: list[Solved], proposals: Mapping[str, Proposal]
) -> pd.DataFrame:
    judged = [_judge(case, each, *proposal) for proposal in proposals.items() for each in solved]
    return rows.frame(schemas.PROPOSALS, judged)
