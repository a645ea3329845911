"""What happens at given fares and discounts, in plain NumPy."""

from dataclasses import astuple, dataclass

import numpy as np

from solvers.market import Flags, Floats, Market


@dataclass(frozen=True)
class Weights:
    """The objective's weights. VMT counts against it, the rest for it."""

    profit: float = 0.0
    passengers: float = 0.0
    vmt: float = 0.0
    riders: float = 0.0
    surplus: float = 0.0

    @property
    def largest(self) -> float:
        return float(max(astuple(self)))

    @property
    def signed(self) -> Floats:
        """What multiplies `Outcome.metrics`."""
        return np.array([self.profit, self.passengers, -self.vmt, self.riders, self.surplus])


@dataclass(frozen=True, eq=False)
class Outcome:
    market: Market
    fares: Floats
    price_factor: Floats  # by route: 1, or 1 less the discount rate
    prices: Floats  # by route
    shares: Floats  # by route
    drive_shares: Floats  # by type
    logsums: Floats  # by type

    @property
    def route_riders(self) -> Floats:
        return self.market.travelers[self.market.route_type] * self.shares

    @property
    def operator_prices(self) -> Floats:
        """Routes by operators: each one's part of the price. A discount cuts all parts alike."""
        market, count = self.market, self.market.operator_count
        full = market.uses * self.fares[:count] + market.miles * self.fares[count:-1]
        return np.asarray(full * self.price_factor[:, None])

    @property
    def operator_profits(self) -> Floats:
        return self.route_riders @ (self.operator_prices - self.market.operator_costs)

    def type_metrics(self, owners: Flags) -> Floats:
        """Types by metrics: the owners' profit, passenger utility, VMT, riders and surplus."""
        market = self.market

        def by_type(values: Floats) -> Floats:
            return np.bincount(market.route_type, values, market.type_count).astype(float)

        margins = (self.operator_prices - market.operator_costs) @ owners.astype(float)
        per_traveler = [
            by_type(margins * self.shares),
            market.drive_utility
            + by_type(market.utility)
            + market.price_coef * by_type(self.prices),
            market.drive_miles * self.drive_shares,
            by_type(self.shares),
            self.logsums / -market.price_coef,
        ]
        return np.column_stack(per_traveler) * market.travelers[:, None]

    def metrics(self, owners: Flags) -> Floats:
        return np.asarray(self.type_metrics(owners).sum(axis=0))

    def objective(self, weights: Weights, owners: Flags) -> float:
        return float(self.metrics(owners) @ weights.signed)


def outcome_at(market: Market, fares: Floats, active: Flags | None = None) -> Outcome:
    """Logit choices at these fares, with the `active` categories discounted."""
    on = np.zeros(market.category_count, bool) if active is None else active
    return outcome_by_route(market, fares, market.discounted(on))


def outcome_by_route(market: Market, fares: Floats, discounted: Flags) -> Outcome:
    factor, prices = 1 - fares[-1] * discounted, market.prices(fares, discounted)
    types = market.route_type
    utility = market.utility + market.price_coef[types] * prices
    best = market.drive_utility.copy()
    np.maximum.at(best, types, utility)
    appeal, drive_appeal = np.exp(utility - best[types]), np.exp(market.drive_utility - best)
    total = drive_appeal + np.bincount(types, appeal, market.type_count)
    return Outcome(
        market, fares, factor, prices, appeal / total[types], drive_appeal / total,
        best + np.log(total),
    )  # fmt: skip
