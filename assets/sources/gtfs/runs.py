"""Runs of trips: a trip runs once per departure of frequencies.txt, and on each day of service."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from assets.errors import bad_input
from assets.quality import QualityLog
from assets.sources.gtfs.files import MAX_ROWS, FeedFiles, numbers, rows_of
from assets.sources.gtfs.times import MINUTES_PER_DAY, TIMES, clock_minutes

NAME = "frequencies.txt"


def ranges(start: np.ndarray, length: np.ndarray) -> np.ndarray:
    """The integers from each `start` on, `length` of them, in a row."""
    return np.arange(length.sum()) + np.repeat(start - (np.cumsum(length) - length), length)


def read_departures(files: FeedFiles, trip_ids: pd.Series, quality: QualityLog) -> pd.DataFrame:
    """Each `trip`'s `start_minutes`: many if frequencies.txt lists it, and otherwise one NaN."""
    columns = ["trip_id", "start_time", "end_time", "headway_secs"]
    text = files.read(NAME, columns).drop_duplicates()
    known = rows_of(text["trip_id"], trip_ids) >= 0
    quality.add(files.path.name, "dropped", "Frequencies of unknown trips.", int((~known).sum()))
    text = text[known]
    for column in columns:
        files.refuse(NAME, text.loc[text[column] == "", column], "is blank.")
    start, end = (np.round(60 * clock_minutes(files, NAME, text[each])) for each in columns[1:3])
    headway = files.parse(NAME, text["headway_secs"], _seconds, "a whole number above 0")
    end = np.where(end < start, end + 60 * MINUTES_PER_DAY, end)
    # A row that ends as it starts is how some agencies list a single departure.
    count = np.maximum(np.ceil((end - start) / headway), 1).astype(np.int64)
    _check_size(files, count.sum())
    nth = ranges(np.zeros_like(count), count)
    listed = rows_of(text["trip_id"], trip_ids)
    departures = {
        "trip": listed.repeat(count),
        "start_minutes": (start.repeat(count) + nth * headway.repeat(count)) / 60,
    }
    others = {"trip": np.setdiff1d(np.arange(len(trip_ids)), listed), "start_minutes": np.nan}
    return pd.concat([pd.DataFrame(departures).drop_duplicates(), pd.DataFrame(others)])


def runs_by_day(
    calls: pd.DataFrame, departures: pd.DataFrame, running: Mapping[int, np.ndarray]
) -> pd.DataFrame:
    """Each run's `trip`, the `shift` of its times, and when it starts and ends.

    `running` tells which trips run on the day modelled (0), the day before (-1) and so on.
    """
    spans = calls.groupby("trip")["departure_minutes"].agg(["first", "last", "size"])
    runs = departures.join(spans[spans["size"] > 1], on="trip", how="inner")
    shift = (runs["start_minutes"] - runs["first"]).fillna(0)
    days = [
        runs.assign(shift=shift + day * MINUTES_PER_DAY)[active[runs["trip"]]]
        for day, active in running.items()
    ]
    runs = pd.concat(days).sort_values(["trip", "shift"], ignore_index=True)
    return runs.assign(first=runs["first"] + runs["shift"], last=runs["last"] + runs["shift"])


def calls_in_windows(
    files: FeedFiles, calls: pd.DataFrame, runs: pd.DataFrame, windows: Collection[tuple[int, int]]
) -> pd.DataFrame:
    """All calls of the runs that are under way in a window, each with the number of its `run`."""
    under_way = [(runs["first"] < end) & (runs["last"] >= start) for start, end in windows]
    runs = runs[np.logical_or.reduce(under_way)]
    size = runs["size"].to_numpy()
    _check_size(files, size.sum())
    rows = ranges(np.searchsorted(calls["trip"], runs["trip"]), size)
    calls = calls.take(rows).reset_index(drop=True)
    shift = runs["shift"].to_numpy().repeat(size)
    # Rounded, so that a shifted departure on a window's edge falls on the right side of it.
    times = {column: (calls[column] + shift).round(6) for column in TIMES}
    return calls.assign(run=np.arange(len(runs)).repeat(size), **times)


def _seconds(texts: pd.Series) -> pd.Series:
    """A spreadsheet may write 1800 as `1800.0`, but `1.800` is not to be read as 1.8."""
    return numbers(texts.where(texts.str.fullmatch(r"0*[1-9][0-9]*(\.00?)?")))


def _check_size(files: FeedFiles, rows: int) -> None:
    if rows > MAX_ROWS:
        cause = f"it expands to {rows:,} rows, and the limit is {MAX_ROWS:,}."
        raise bad_input(files.path / NAME, "", cause, "Check that headway_secs is in seconds.")
