"""A feed's fixed-route trips, and their rows of stop_times.txt."""

import numpy as np
import pandas as pd

from assets.errors import bad_input
from assets.quality import QualityLog
from assets.sources.gtfs.files import FeedFiles, rows_of

# A flex-only feed may have none of these columns, and deserves a better message than that.
FIXED = ["stop_id", "arrival_time", "departure_time"]
FLEX = [
    "location_id",
    "location_group_id",
    "start_pickup_drop_off_window",
    "start_pickup_dropoff_window",  # as drafts of the standard spelt it
]


def read_trips(files: FeedFiles, quality: QualityLog) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Trips in the order of their ids; and the stop times as text, with each one's `trip` row."""
    trips = files.read("trips.txt", ["trip_id", "route_id", "service_id"])
    trips = files.unique("trips.txt", trips, "trip_id").astype("str").sort_values("trip_id")
    text = files.read(
        "stop_times.txt",
        ["trip_id", "stop_sequence"],
        [*FIXED, *FLEX, "pickup_type", "drop_off_type"],
    )
    trip = rows_of(text["trip_id"], trips["trip_id"])
    known, is_flex = trip >= 0, (text[FLEX] != "").any(axis="columns").to_numpy()
    has_calls = np.bincount(trip[known], minlength=len(trips)) > 0
    flex = np.bincount(trip[known & is_flex], minlength=len(trips)) > 0
    fixed = has_calls & ~flex
    if flex.any() and not fixed.any():
        raise bad_input(
            files.path,
            "",
            f"all {flex.sum():,} of its trips are GTFS-Flex (on-demand) trips. They have no fixed "
            "stops and times, so they give no transit graph.",
            "Give the agency's fixed-route feed. On-demand service is an operator of kind mod.",
        )
    if not fixed.any():
        cause = "no trip of trips.txt has any rows in stop_times.txt."
        raise bad_input(files.path, "", cause, "Check that both hold rows, with the same trip_id.")
    for columns in (FIXED[:1], FIXED[1:]):
        if (text[columns] == "").all(axis=None):
            cause = f"it has no {' or '.join(columns)}."
            raise bad_input(files.path / "stop_times.txt", "", cause, "Add the column, filled in.")

    name = files.path.name
    quality.add(name, "dropped", "GTFS-Flex trips, which have no fixed timetable.", flex.sum())
    quality.add(name, "dropped", "Trips without stop times.", int((~has_calls).sum()))
    quality.add(name, "dropped", "Stop times of trips not in trips.txt.", int((~known).sum()))
    trips = trips[fixed].reset_index(drop=True)
    trips["line"] = _line_names(files, trips["route_id"])
    text = text.drop(columns=FLEX).assign(trip=rows_of(text["trip_id"], trips["trip_id"]))
    return trips, text


def _line_names(files: FeedFiles, route_ids: pd.Series) -> pd.Series:
    routes = files.read("routes.txt", ["route_id"], ["route_short_name", "route_long_name"])
    routes = routes.astype("str").drop_duplicates("route_id").set_index("route_id")
    short, long = routes["route_short_name"], routes["route_long_name"]
    names = short.where(short != "", long)
    return route_ids.map(names[names != ""]).fillna(route_ids).astype("str")
