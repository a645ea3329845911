"""Where the data is. Each input is a path, relative to the scenario file, or a web address."""

import datetime

from pydantic import Field, field_validator, model_validator

from assets.scenario.base import Names, Section, one_or_many


class Feed(Section):
    path: str = Field(description="A GTFS zip or folder.")
    date: datetime.date | None = Field(
        None, description="The service day to model. Left out: a typical weekday of the feed."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_plain_path(cls, value: object) -> object:
        return {"path": value} if isinstance(value, str) else value


class Inputs(Section):
    gtfs: tuple[Feed, ...] = Field(min_length=1, description="The transit feeds.")
    commutes: Names = Field(min_length=1, description="LODES flows, by block or by tract.")
    crosswalk: Names = Field(min_length=1, description="LODES crosswalks, one per state.")
    income: Names = Field((), description="ACS table B19013, by tract or block group.")
    tracts: Names = Field((), description="Tract boundaries.")
    population_centers: Names = Field((), description="Census centers of population, by tract.")
    road_times: Names = Field(
        (), description="Road miles and minutes between tracts, as CSV, Parquet or OMX."
    )

    _one_feed = field_validator("gtfs", mode="before")(one_or_many)


class MarketTables(Section):
    passenger_types: str = Field(description="A ready-made `passenger_types` table.")
    route_options: str = Field(description="A ready-made `route_options` table.")
