"""The optional studies. Each is switched on by `true`, or by a table of its settings."""

from typing import Annotated

from pydantic import Field

from assets.scenario.base import Section, Switch
from assets.scenario.board import Frontier, Proposal, Rounding


class Studies(Section):
    frontier: Annotated[Frontier | None, Switch] = Field(
        None, description="The trade-off between profit and VMT, riders or surplus."
    )
    rounding: Annotated[Rounding | None, Switch] = Field(
        None, description="Round each regime's fares for publication."
    )
    proposals: dict[str, Proposal] = Field({}, description="Named fares of your own to evaluate.")
