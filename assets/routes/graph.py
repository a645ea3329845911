"""The transit graph: rides between stops from the timetable, and walks between them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numba import njit
from scipy.spatial import KDTree

from assets.errors import bad_setting
from assets.scenario.routes import Routes
from assets.sources.gtfs.distance import miles_along, points, straight_miles

MAX_EDGES = 20_000_000
LINES_NAMED = 63  # per stop: the bits of an integer


def transit_edges(
    stops: pd.DataFrame, stop_times: pd.DataFrame, windows: Mapping[str, tuple[int, int]]
) -> pd.DataFrame:
    """One row per period and pair of stops that a trip connects.

    A trip counts if it leaves the first stop at or after the window's start and before its end,
    both in minutes after midnight.
    """
    frames = [
        _rides(stops, stop_times, *window).assign(period=period)
        for period, window in windows.items()
    ]
    return _with_names(pd.concat(frames, ignore_index=True), stops)


def transit_transfers(stops: pd.DataFrame, settings: Routes) -> pd.DataFrame:
    """One row per pair of stops within walking distance, a stop with itself included."""
    places = points(stops)
    reach = settings.max_transfer_miles / settings.circuity
    near = KDTree(places).query_pairs(reach, output_type="ndarray")
    same = np.arange(len(stops)).repeat(2).reshape(-1, 2)
    start, end = np.unique(np.concatenate([near, near[:, ::-1], same]), axis=0).T
    miles = settings.circuity * straight_miles(places[start], places[end])
    minutes = np.maximum(60 * miles / settings.walk_mph, settings.min_transfer_minutes)
    walks = {"from_stop": start, "to_stop": end, "walk_miles": miles, "walk_minutes": minutes}
    return _with_names(pd.DataFrame(walks), stops)


def transit_segments(stops: pd.DataFrame, stop_times: pd.DataFrame) -> pd.DataFrame:
    """Each pair of consecutive stops once, whatever the direction, with one line that runs it."""
    stop, trip = stop_times["stop"].to_numpy(), stop_times["trip"].to_numpy()
    call = np.flatnonzero((trip[:-1] == trip[1:]) & (stop[:-1] != stop[1:]))
    low, high = np.minimum(stop[call], stop[call + 1]), np.maximum(stop[call], stop[call + 1])
    call = call[np.unique(low * len(stops) + high, return_index=True)[1]]
    columns = {
        f"{end}_{axis}": stops[axis].to_numpy()[stop[calls]]
        for end, calls in (("from", call), ("to", call + 1))
        for axis in ("latitude", "longitude")
    }
    return pd.DataFrame({"line": stop_times["line"].array.take(call), **columns})


def _with_names(pairs: pd.DataFrame, stops: pd.DataFrame) -> pd.DataFrame:
    names = stops["stop_name"].array
    return pairs.assign(
        from_name=names.take(pairs["from_stop"].to_numpy()),
        to_name=names.take(pairs["to_stop"].to_numpy()),
    )


def _rides(stops: pd.DataFrame, stop_times: pd.DataFrame, start: int, end: int) -> pd.DataFrame:
    stop, departure = stop_times["stop"].to_numpy(), stop_times["departure_minutes"].to_numpy()
    boards = stop_times["can_board"].to_numpy() & (departure >= start) & (departure < end)
    calls = np.flatnonzero(boards)
    calls = calls[np.argsort(stop[calls], kind="stable")]
    line_bits, lines_at = _lines_by_stop(stop[calls], stop_times["line"].iloc[calls])

    def tally(counts: np.ndarray, sums: np.ndarray) -> int:
        return _tally_rides(
            np.searchsorted(stop[calls], np.arange(len(stops) + 1)),
            calls,
            line_bits,
            stop_times["trip"].to_numpy(),
            stop,
            stop_times["arrival_minutes"].to_numpy(),
            departure,
            miles,
            boards,
            stop_times["can_alight"].to_numpy(),
            counts,
            sums,
        )

    miles = miles_along(points(stops)[stop])
    size = tally(np.zeros((6, 0), np.int64), np.zeros((2, 0)))
    if size > MAX_EDGES:
        raise bad_setting(
            "inputs.gtfs",
            f"the trips connect {size:,} pairs of stops; the limit is {MAX_EDGES:,}.",
            "Cut the feeds down to the region's lines.",
        )
    counts, sums = np.zeros((6, size), np.int64), np.zeros((2, size))
    tally(counts, sums)
    from_stop, to_stop, trips, lines, from_call, to_call = counts
    rides = {
        "from_stop": from_stop,
        "to_stop": to_stop,
        "line": _line_names(from_stop, lines, lines_at),
        "trips": trips,
        "ride_minutes": sums[0] / trips,
        "headway_minutes": (end - start) / trips,
        "wait_minutes": (end - start) / trips / 2,
        "transit_miles": sums[1] / trips,
        "from_call": from_call,
        "to_call": to_call,
    }
    return pd.DataFrame(rides).sort_values(["from_stop", "to_stop"], ignore_index=True)


def _lines_by_stop(stop: np.ndarray, line: pd.Series) -> tuple[np.ndarray, dict[int, list[str]]]:
    """Each stop's lines in alphabetical order, and for each call the bit of its line among them."""
    code, names = pd.factorize(line, sort=True)
    pairs, pair = np.unique(stop * len(names) + code, return_inverse=True)
    pair_stop, pair_code = np.divmod(pairs, max(len(names), 1))
    rank = np.arange(len(pairs)) - np.searchsorted(pair_stop, pair_stop)
    lines_at: dict[int, list[str]] = {}
    for each, name in zip(pair_stop.tolist(), names.take(pair_code), strict=True):
        lines = lines_at.setdefault(each, [])
        lines.append(name if len(lines) < LINES_NAMED - 1 else "others")
    return 1 << np.minimum(rank, LINES_NAMED - 1)[pair], lines_at


def _line_names(stop: np.ndarray, bits: np.ndarray, lines_at: dict[int, list[str]]) -> pd.Series:
    sets = pd.DataFrame({"stop": stop, "bits": bits}).groupby(["stop", "bits"])
    names = [
        " / ".join(name for bit, name in enumerate(lines_at[each]) if served >> bit & 1)
        for each, served in sets.size().index
    ]
    return pd.Series(names, dtype="str").take(sets.ngroup().to_numpy()).reset_index(drop=True)


@njit(cache=True)
def _tally_rides(
    first: np.ndarray,
    calls: np.ndarray,
    line_bits: np.ndarray,
    trip: np.ndarray,
    stop: np.ndarray,
    arrival: np.ndarray,
    departure: np.ndarray,
    miles: np.ndarray,
    boards: np.ndarray,
    alights: np.ndarray,
    counts: np.ndarray,
    sums: np.ndarray,
) -> int:
    """Count the pairs of stops, and add each ride to its pair's column if there is room.

    It works one boarding stop at a time, so the rides of single trips are never stored.
    """
    size = 0
    column = np.full(len(first), -1)
    reached_from = np.full(len(first), -1)
    for origin in range(len(first) - 1):
        first_column = size
        for index in range(first[origin], first[origin + 1]):
            on = calls[index]
            for off in range(on + 1, len(stop)):
                there = stop[off]
                # A trip that loops back is boarded at its later call.
                if trip[off] != trip[on] or (there == origin and boards[off]):
                    break
                if there == origin or not alights[off] or reached_from[there] == on:
                    continue
                reached_from[there] = on
                if column[there] < first_column:
                    column[there] = size
                    size += 1
                edge = column[there]
                if edge < counts.shape[1]:
                    counts[0, edge], counts[1, edge] = origin, there
                    counts[2, edge] += 1
                    counts[3, edge] |= line_bits[index]
                    if off - on > counts[5, edge] - counts[4, edge]:
                        counts[4, edge], counts[5, edge] = on, off
                    sums[0, edge] += arrival[off] - departure[on]
                    sums[1, edge] += miles[off] - miles[on]
    return size
