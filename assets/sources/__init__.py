"""GTFS, LODES, ACS and boundary files to clean tables."""
