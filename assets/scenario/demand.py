"""Who travels, when, and what they care about."""

from typing import Annotated, Literal

from pydantic import Field

from assets.scenario.base import Section

Clock = Annotated[str, Field(pattern=r"^\d{1,2}:[0-5]\d$")]


def minute_of_day(clock: str) -> int:
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


class Period(Section):
    window: tuple[Clock, Clock] = Field(description="The part of the timetable that it uses.")
    share: float = Field(gt=0, le=1, description="Its share of each commute's travelers.")
    congestion: float = Field(1, gt=0, description="Multiplies driving and MOD riding minutes.")

    @property
    def minutes(self) -> tuple[int, int]:
        return minute_of_day(self.window[0]), minute_of_day(self.window[1])


class Demand(Section):
    window: tuple[Clock, Clock] = Field(("06:00", "10:00"), description="The time modelled.")
    periods: dict[str, Period] = Field(
        {}, description="Named periods that replace `window`. Their shares add up to 1."
    )
    travelers_per_job: float = Field(1, gt=0, description="Trips in the window per LODES job.")
    preset: Literal["standard", "paper"] = Field(
        "standard", description="The set of utility coefficients to start from."
    )
    income_aware: bool = Field(False, description="Scale price sensitivity by town income.")
    segments: Literal["none", "earnings"] = Field(
        "none", description="Split each commute by LODES earnings band."
    )

    @property
    def modelled_periods(self) -> dict[str, Period]:
        """Reads `window` and `periods`."""
        return self.periods or {"all": Period(window=self.window, share=1, congestion=1)}


class Calibration(Section):
    targets: str | None = Field(
        None, description="A table of `riders` or `share`, by `mode`, `origin_town` or both."
    )
    fare_elasticity: float | None = Field(
        None, lt=0, description="Fit the price coefficient to this transit fare elasticity."
    )
