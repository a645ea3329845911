"""The mathematics, on arrays: no files, no pandas, no Dagster."""
