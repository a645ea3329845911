"""The scenario file's keys, as pydantic models."""

from assets.scenario.root import Scenario

__all__ = ["Scenario"]
