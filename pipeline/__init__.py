"""How the stages are run: command line, Dagster definitions, storage."""
