"""The operators, the fares they may set, and the shape of their alliance."""

from typing import Literal, Self

from pydantic import Field, model_validator

from assets.scenario.base import Names, Section


class Fare(Section):
    base_fare: float = Field(ge=0, description="Dollars per trip.")
    markup_per_mile: float = Field(0, ge=0, description="Dollars per mile.")


class FrozenFare(Section):
    base_fare: float | None = Field(None, ge=0, description="Hold the base fare at this value.")
    markup_per_mile: float | None = Field(None, ge=0, description="Hold the markup at this value.")


class Fuel(Section):
    price_per_gallon: float = Field(ge=0, description="Dollars per gallon.")
    miles_per_gallon: float = Field(gt=0, description="The vehicle's mileage.")
    occupancy: float = Field(1, gt=0, description="Passengers per vehicle.")


class Operator(Section):
    kind: Literal["transit", "mod"] = Field(description="The transit agency, or an MOD operator.")
    current: Fare | None = Field(
        None, description="Today's fare. Give it for every operator, or for none."
    )
    min_base_fare: float | None = Field(
        None, ge=0, description="The lowest base fare allowed. Left out: 0."
    )
    max_base_fare: float = Field(10, ge=0, description="The highest base fare allowed.")
    min_markup_per_mile: float | None = Field(
        None, ge=0, description="The lowest markup allowed. Left out: the cost per mile."
    )
    max_markup_per_mile: float = Field(5, ge=0, description="The highest markup allowed.")
    cost_per_mile: float | None = Field(
        None, ge=0, description="Marginal cost per passenger mile. Left out: from `fuel`, or 0."
    )
    fuel: Fuel | None = Field(None, description="Derive the cost per mile from fuel use.")
    cost_per_trip: float = Field(0, ge=0, description="Marginal cost per passenger carried.")
    flat_fare: bool = Field(False, description="Charge no markup, whatever the cost per mile.")
    frozen: FrozenFare = Field(FrozenFare(), description="Fares that are not up for decision.")
    constant: float | None = Field(
        None, description="Utility constant of riding with this operator. Left out: its mode's."
    )

    @property
    def marginal_cost_per_mile(self) -> float:
        if self.fuel is not None:
            return self.fuel.price_per_gallon / self.fuel.miles_per_gallon / self.fuel.occupancy
        return self.cost_per_mile or 0.0

    @property
    def base_fare_range(self) -> tuple[float, float]:
        if self.frozen.base_fare is not None:
            return self.frozen.base_fare, self.frozen.base_fare
        return self.min_base_fare or 0.0, self.max_base_fare

    @property
    def markup_range(self) -> tuple[float, float]:
        if self.flat_fare:
            return 0.0, 0.0
        if self.frozen.markup_per_mile is not None:
            return self.frozen.markup_per_mile, self.frozen.markup_per_mile
        if self.min_markup_per_mile is not None:
            return self.min_markup_per_mile, self.max_markup_per_mile
        return self.marginal_cost_per_mile, self.max_markup_per_mile

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.fuel is not None and self.cost_per_mile is not None:
            raise ValueError("both cost_per_mile and fuel are given. Keep one of them.")
        if self.flat_fare and self.frozen.markup_per_mile:
            raise ValueError("a flat fare has no markup. Remove flat_fare or the frozen markup.")
        if self.base_fare_range[0] > self.base_fare_range[1]:
            raise ValueError("min_base_fare is above max_base_fare. Lower one or raise the other.")
        if self.markup_range[0] > self.markup_range[1]:
            raise ValueError(
                f"the lowest markup, {self.markup_range[0]:g}, is above max_markup_per_mile. "
                "Raise the maximum, or set a lower min_markup_per_mile to price below cost."
            )
        return self


# Round figures typical of US fares, for a first run. The run warns that they are placeholders.
PLACEHOLDER_OPERATORS = {
    "transit": Operator(kind="transit", current=Fare(base_fare=2.5, markup_per_mile=0.15)),
    "mod": Operator(kind="mod", current=Fare(base_fare=4.0, markup_per_mile=1.25)),
}


class Discount(Section):
    categories: Literal["town_pair", "origin_town", "hub"] = Field(
        "town_pair", description="The sets of MOD and hybrid routes that are discounted together."
    )
    min_rate: float = Field(0, ge=0, le=1, description="The smallest discount: 0.25 is 25% off.")
    max_rate: float = Field(0.5, ge=0, le=1, description="The largest discount.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min_rate > self.max_rate:
            raise ValueError("min_rate is above max_rate. Lower one or raise the other.")
        return self


class Alliance(Section):
    members: Names | None = Field(
        None, description="The operators in the alliance, transit included. Left out: all."
    )
