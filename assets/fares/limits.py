"""A regime's limits, from the planner's terms to the solvers' and back."""

import numpy as np

from assets.errors import InputError, bad_setting, did_you_mean
from assets.fares.case import Case
from assets.scenario.regimes import Limits, PriceIncrease
from solvers.outcome import Outcome, Weights
from solvers.problem import Floor, PriceCap
from solvers.solve import PRICE_CAP, LimitNotMetError

# The solvers take floors only. Each limit's metric, and 1 if it is a floor or -1 if a ceiling.
FLOOR_LIMITS = {
    "min_profit": (Weights(profit=1), 1),
    "max_transit_subsidy": (Weights(profit=1), -1),
    "max_vmt": (Weights(vmt=1), -1),
    "min_riders": (Weights(riders=1), 1),
}


def _origin(name: str, guaranteed: float) -> float:
    return guaranteed if name == "max_transit_subsidy" else 0.0


def _in_planner_terms(name: str, value: float, guaranteed: float) -> float:
    if name == PRICE_CAP:
        return value
    return FLOOR_LIMITS[name][1] * (value - _origin(name, guaranteed))


def floors_of(limits: Limits, guaranteed: float) -> tuple[Floor, ...]:
    """`guaranteed` is the partners' profit without an alliance."""
    return tuple(
        Floor(name, weights, _origin(name, guaranteed) + sign * getattr(limits, name))
        for name, (weights, sign) in FLOOR_LIMITS.items()
        if getattr(limits, name) is not None
    )


def price_cap_of(case: Case, increase: PriceIncrease | None, key: str) -> PriceCap | None:
    if increase is None or case.current is None:
        return None
    protected = np.ones(case.market.type_count, bool)
    if increase.towns:
        key = f"{key}.{PRICE_CAP}.towns"
        if case.origin_towns is None:
            raise bad_setting(
                key,
                "the passenger types have no origin_town column.",
                "Add that column, or leave `towns` out to protect everyone.",
            )
        known = {town.casefold(): town for town in np.unique(case.origin_towns).tolist()}
        for town in increase.towns:
            if town.casefold() not in known:
                hint = did_you_mean(town, known.values()) or "Name one of the service towns."
                raise bad_setting(key, f'no traveler starts in "{town}".', hint)
        protected = np.isin(case.origin_towns, [known[town.casefold()] for town in increase.towns])
    return PriceCap(increase.rate, case.current, protected[case.market.route_type])


def achieved(
    case: Case, limits: Limits, guaranteed: float, outcome: Outcome
) -> list[dict[str, object]]:
    """Rows of the `limits` table, recomputed from the outcome."""
    rows: list[dict[str, object]] = []
    for floor in floors_of(limits, guaranteed):
        value = _in_planner_terms(
            floor.name, outcome.objective(floor.weights, case.members), guaranteed
        )
        rows.append(
            {"limit": floor.name, "required": getattr(limits, floor.name), "achieved": value}
        )
    cap = price_cap_of(case, limits.max_price_increase, "limits")
    if cap is not None:
        now, today = (
            each.operator_prices[:, case.members].sum(axis=1)
            for each in (outcome, case.outcome(cap.current))
        )
        compared = cap.protected & (today > 0)
        rise = (now[compared] / today[compared] - 1).max() if compared.any() else 0.0
        rows.append({"limit": PRICE_CAP, "required": cap.rate, "achieved": float(rise)})
    return rows


def explain_unmet(
    error: LimitNotMetError, guaranteed: float, key: str, has_outsiders: bool
) -> InputError:
    def shown(value: float) -> str:
        number = _in_planner_terms(error.name, value, guaranteed)
        return f"{number:,.4f}" if abs(number) < 100 else f"{number:,.2f}"

    together = f" together with {' and '.join(error.given)}" if error.given else ""
    cause = f"no design was found that meets it{together}. The best reached is {shown(error.best)}"
    if error.bound is not None and shown(error.bound) != shown(error.best):
        cause += f", and it is proven that none gets past {shown(error.bound)}"
    if has_outsiders:
        cause += ", against the fares that outsiders then charge"
    return bad_setting(
        f"{key}.{error.name}", f"{cause}.", "Relax the limit, or widen the range of fares allowed."
    )
