"""Path size: how much of a path is its own, among the paths of its commute and mode."""

import numpy as np
import pandas as pd

from assets.sources.gtfs.distance import points, straight_miles
from assets.sources.gtfs.runs import ranges

CHOICES_PER_BATCH = 20_000


def path_sizes(
    choice: np.ndarray, legs: pd.DataFrame, stops: pd.DataFrame, stop_times: pd.DataFrame
) -> np.ndarray:
    """The sum over a path's stretches of (share of its miles) / (paths that use the stretch).

    `choice` numbers each path's commute and mode, in ascending order. A ride is cut into
    stretches between consecutive stops, so two rides on one line overlap where they coincide.
    """
    sizes = np.ones(len(choice))
    shared = legs[(np.bincount(choice)[choice] > 1)[legs["path"]]]
    places, stop = points(stops), stop_times["stop"].to_numpy()
    for _, batch in shared.groupby(choice[shared["path"]] // CHOICES_PER_BATCH):
        stretches = _stretches(batch, places, stop)
        stretches["choice"] = choice[stretches["path"]]
        same = stretches.groupby(["choice", "kind", "from_stop", "to_stop"], sort=False)
        stretches["own_miles"] = stretches["leg_miles"] / same["path"].transform("nunique")
        totals = stretches.groupby("path")[["own_miles", "leg_miles"]].sum()
        sizes[totals.index] = (totals["own_miles"] / totals["leg_miles"]).fillna(1)
    return sizes


def _stretches(legs: pd.DataFrame, places: np.ndarray, stop: np.ndarray) -> pd.DataFrame:
    is_ride = legs["kind"] == "transit"
    rides = legs[is_ride]
    hops = (rides["to_call"] - rides["from_call"]).to_numpy()
    call = ranges(rides["from_call"].to_numpy(), hops)
    start, end = stop[call], stop[call + 1]
    columns = ["path", "kind", "from_stop", "to_stop", "leg_miles"]
    cut = rides[columns].iloc[np.repeat(np.arange(len(rides)), hops)]
    cut = cut.assign(
        from_stop=start, to_stop=end, leg_miles=straight_miles(places[start], places[end])
    )
    return pd.concat([cut, legs.loc[~is_ride, columns]], ignore_index=True)
