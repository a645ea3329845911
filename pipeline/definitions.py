"""What `dagster dev` and `fare-alliance ui` load."""

import dagster as dg

from pipeline.orchestration.catalog import definitions, scenario_paths


@dg.definitions
def defs() -> dg.Definitions:
    return definitions(scenario_paths())
