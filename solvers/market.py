"""The market as flat arrays, and the layout of a fare vector."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

NO_CATEGORY = -1


@dataclass(frozen=True, eq=False)
class Market:
    """Passenger types and their routes. Routes are sorted by `route_type`.

    A fare vector (y) holds every operator's base fare (β), then every operator's markup per
    mile (μ), then the discount rate (Λ).
    """

    travelers: Floats
    price_coef: Floats
    drive_utility: Floats
    drive_miles: Floats
    route_type: Integers
    utility: Floats
    category: Integers
    uses: Flags  # routes by operators
    miles: Floats  # routes by operators; 0 where unused
    cost_per_trip: Floats
    cost_per_mile: Floats
    category_count: int

    @property
    def type_count(self) -> int:
        return len(self.travelers)

    @property
    def operator_count(self) -> int:
        return self.uses.shape[1]

    @cached_property
    def route_start(self) -> Integers:
        """Type i has the routes from `route_start[i]` up to `route_start[i + 1]`."""
        return np.searchsorted(self.route_type, np.arange(self.type_count + 1))

    @cached_property
    def fare_terms(self) -> Floats:
        """Routes by fares: a route's full fare is its row times the fares without the rate."""
        return np.hstack([self.uses.astype(float), self.miles])

    @cached_property
    def operator_costs(self) -> Floats:
        """Routes by operators: the cost of carrying one traveler."""
        return self.uses * self.cost_per_trip + self.miles * self.cost_per_mile

    def discounted(self, active: Flags) -> Flags:
        """Which routes are in the `active` categories."""
        # The appended entry is the one that NO_CATEGORY (-1) picks.
        return np.append(active, False)[self.category]

    def prices(self, fares: Floats, discounted: Flags) -> Floats:
        """By route: the full fare, less the discount on the `discounted` routes."""
        return np.asarray((1 - fares[-1] * discounted) * (self.fare_terms @ fares[:-1]))

    def run_wholly_by(self, operators: Flags) -> Flags:
        return np.asarray(~self.uses[:, ~operators].any(axis=1))

    def discounting_only(self, members: Flags) -> "Market":
        """The market in which only routes run wholly by `members` can be discounted."""
        eligible = self.run_wholly_by(members)
        return replace(self, category=np.where(eligible, self.category, NO_CATEGORY))

    def subset(self, types: Flags) -> "Market":
        routes = types[self.route_type]
        return replace(
            self,
            travelers=self.travelers[types],
            price_coef=self.price_coef[types],
            drive_utility=self.drive_utility[types],
            drive_miles=self.drive_miles[types],
            route_type=(np.cumsum(types) - 1)[self.route_type[routes]],
            utility=self.utility[routes],
            category=self.category[routes],
            uses=self.uses[routes],
            miles=self.miles[routes],
        )


def fare_vector(base_fares: Floats, markups: Floats, discount_rate: float = 0.0) -> Floats:
    return np.concatenate([base_fares, markups, [discount_rate]]).astype(float)
