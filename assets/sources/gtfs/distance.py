"""Straight-line distances between places."""

import numpy as np
import pandas as pd

EARTH_RADIUS_MILES = 3958.8


def points(places: pd.DataFrame) -> np.ndarray:
    """Each row's `latitude` and `longitude` as x, y and z in miles, fit for a k-d tree."""
    north = np.radians(places["latitude"].to_numpy(float))
    east = np.radians(places["longitude"].to_numpy(float))
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return EARTH_RADIUS_MILES * np.column_stack(axes)


def straight_miles(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The chord, which at 100 miles is 14 feet short of the great circle."""
    return np.linalg.norm(end - start, axis=-1)


def miles_along(path: np.ndarray) -> np.ndarray:
    """The distance from the first of a sequence of points to each, by way of those between."""
    return np.concatenate([[0.0], np.cumsum(straight_miles(path[:-1], path[1:]))])
