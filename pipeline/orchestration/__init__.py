"""The steps as Dagster assets, with their jobs, sensors and schedules."""
