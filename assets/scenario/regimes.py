"""What the alliance wants, and how hard to search for it."""

from importlib.util import find_spec
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from assets.scenario.base import Names, Section


class PriceIncrease(Section):
    rate: float = Field(gt=-1, description="0.1 lets no price rise by more than 10%.")
    towns: Names = Field((), description="The origin towns that it protects. Left out: all.")

    @model_validator(mode="before")
    @classmethod
    def _from_plain_rate(cls, value: object) -> object:
        return {"rate": value} if isinstance(value, int | float) else value


class Limits(Section):
    min_profit: float | None = Field(None, description="The least profit of the alliance.")
    max_transit_subsidy: float | None = Field(
        None,
        description="The most that the agency may be out of pocket after paying its partners "
        "their guaranteed profit.",
    )
    max_vmt: float | None = Field(None, ge=0, description="The most vehicle miles driven.")
    min_riders: float | None = Field(None, ge=0, description="The fewest riders.")
    max_price_increase: PriceIncrease | None = Field(
        None,
        description="The most that the price of any members' route may rise over today's. "
        "A plain number is the `rate` for all towns.",
    )


class Regime(Section):
    profit: float = Field(0, ge=0, description="Weight per dollar of the alliance's profit.")
    passengers: float = Field(0, ge=0, description="Weight on the paper's passenger utility.")
    vmt: float = Field(0, ge=0, description="Weight per vehicle mile not driven.")
    riders: float = Field(0, ge=0, description="Weight per rider.")
    surplus: float = Field(0, ge=0, description="Weight per dollar of consumer surplus.")
    limits: Limits = Field(Limits(), description="Conditions that the design must meet.")

    @model_validator(mode="after")
    def _wants_something(self) -> Self:
        if not any((self.profit, self.passengers, self.vmt, self.riders, self.surplus)):
            raise ValueError("every weight is 0. Give at least one, such as profit = 1.")
        return self


DEFAULT_REGIMES = {
    "profit": Regime(profit=1),
    "profit_passengers": Regime(profit=1, passengers=1),
    "profit_vmt": Regime(profit=1, vmt=1),
}


class Solver(Section):
    method: Literal["branch_and_bound", "sos2_cd", "brute_force_cd", "bayesian"] = Field(
        "branch_and_bound", description="Only `branch_and_bound` proves its answer or takes limits."
    )
    engine: Literal["closed_form", "mip"] = Field(
        "closed_form",
        description="How SOS2 coordinate descent solves the second stage and its line model. "
        "`mip` is the paper's way. It takes no `surplus` weight, and hands over to the closed form "
        "when one model takes over a tenth of the time limit.",
    )
    gap: float = Field(
        0.0005, gt=0, description="Stop the proof at this gap, in dollars per traveler."
    )
    limits_gap: float = Field(0.005, gt=0, description="The same, for a regime with limits.")
    time_limit_seconds: float = Field(
        60, gt=0, description="For each search. At the limit, the best design and its gap are kept."
    )
    restarts: int | None = Field(
        None,
        ge=1,
        description="Runs of coordinate descent, or tens of points for `bayesian`; the time limit "
        "may end them sooner. Left out: 1 before a proof, 10 without one.",
    )
    anchors: int = Field(11, ge=2, description="SOS2 anchors along each line.")
    random_order: bool = Field(True, description="Shuffle the search directions.")
    slanted: bool = Field(True, description="Vary an operator's base fare and markup together.")
    warm_start: Literal["none", "uniform", "bayesian"] = Field(
        "uniform", description="How starting points are sampled."
    )
    warm_start_samples: int = Field(32, ge=1, description="Points that the warm start evaluates.")
    equilibrium_starts: int = Field(3, ge=1, description="Starts of the best-response iteration.")

    @field_validator("method", "warm_start")
    @classmethod
    def _is_installed(cls, value: str) -> str:
        if value == "bayesian" and find_spec("skopt") is None:
            raise ValueError(
                '"bayesian" needs scikit-optimize, which is not installed. '
                'Install the `bayesian` extra: pip install "fare-alliance[bayesian]".'
            )
        return value
