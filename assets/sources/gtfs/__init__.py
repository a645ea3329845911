"""GTFS feeds to the stops and stop times of one service day."""
