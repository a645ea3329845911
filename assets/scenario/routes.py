"""How people can travel."""

from typing import Literal

from pydantic import Field

from assets.scenario.base import Names, Section


class Routes(Section):
    routes_per_mode: int = Field(1, ge=1, le=10, description="Fastest routes kept of each mode.")
    circuity: float = Field(1.25, ge=1, description="Road miles per straight-line mile.")
    road_mph: float = Field(25, gt=0, description="Average speed of cars and MOD vehicles.")
    walk_mph: float = Field(3, gt=0, description="Walking speed.")
    mod_wait_minutes: tuple[float, float] = Field(
        (5, 15), description="The range from which the wait for an MOD vehicle is drawn."
    )
    mod_service: Literal["anywhere", "zones", "hubs"] = Field(
        "anywhere",
        description="Where MOD trips may go: anywhere, within a local group, or only to and "
        "from hubs.",
    )
    hubs: Names = Field((), description="Stops where MOD meets transit. Left out: any stop.")
    last_mile: bool = Field(False, description="Let a hybrid route end with an MOD leg too.")
