# For `dagster dev`: the demo and scenarios/*.toml, or the files in $FARE_ALLIANCE_SCENARIOS.
load_from:
  - python_module: pipeline.definitions
