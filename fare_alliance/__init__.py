"""Fare Alliance for notebooks. These names are the public interface; see docs/python.md."""

from importlib.metadata import version as _version

from assets.errors import InputError
from fare_alliance._interface import Results, load_scenario, open_results, run

__version__ = _version("fare-alliance")
__all__ = ["InputError", "Results", "__version__", "load_scenario", "open_results", "run"]
