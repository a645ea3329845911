"""A feed's stops, with platforms merged into their stations."""

import numpy as np
import pandas as pd

from assets.quality import QualityLog
from assets.sources.gtfs.files import FeedFiles, numbers, rows_of

NAME = "stops.txt"
MAX_SHARE_UNPLACED = 0.05


def read_stations(
    files: FeedFiles, stop_ids: pd.Series, quality: QualityLog
) -> tuple[pd.DataFrame, np.ndarray]:
    """All stops, and the row of the station of each of `stop_ids`; -1 where it has no position."""
    text = files.read(NAME, ["stop_id", "stop_lat", "stop_lon"], ["stop_name", "parent_station"])
    text = files.unique(NAME, text[text["stop_id"] != ""], "stop_id")
    stops = text[["stop_id", "stop_name"]].astype("str").reset_index(drop=True)
    stops["stop_name"] = stops["stop_name"].where(stops["stop_name"] != "", stops["stop_id"])
    stops["latitude"] = _degrees(files, text["stop_lat"], 90)
    stops["longitude"] = _degrees(files, text["stop_lon"], 180)
    # NaN, and the 0, 0 that some programs write instead, both fail this test.
    placed = (stops["latitude"].abs() + stops["longitude"].abs() > 0).to_numpy()

    parent = rows_of(text["parent_station"], stops["stop_id"])
    station = np.arange(len(stops))
    for _ in ("boarding area to platform", "platform to station"):
        above = parent[station]
        station = np.where((above >= 0) & placed[above], above, station)
    station = np.append(np.where(placed[station], station, -1), -1)

    row = rows_of(stop_ids, stops["stop_id"])
    found = station[row]
    if (found < 0).sum() > MAX_SHARE_UNPLACED * len(found):
        files.refuse("stop_times.txt", stop_ids[found < 0], "has no position in stops.txt.")
    merged = np.unique(row[(found >= 0) & (found != row)])
    note = files.path.name
    quality.add(note, "repaired", "Platforms merged into their stations.", len(merged))
    quality.add(note, "dropped", "Calls at stops with no position.", int((found < 0).sum()))
    return stops, found


def _degrees(files: FeedFiles, cells: pd.Series, limit: int) -> np.ndarray:
    def within(texts: pd.Series) -> pd.Series:
        values = numbers(texts.str.replace(",", ".").str.replace("−", "-"))
        return values.where(values.abs() <= limit)

    return files.parse(NAME, cells, within, f"a number of degrees from -{limit} to {limit}")
