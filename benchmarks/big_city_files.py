"""Made-up input files for a square city of `size` by `size` towns, crossed by a grid of buses."""

import gzip
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

TOWN_MILES = 3.0
TRACTS_ACROSS_TOWN, STOPS_ACROSS_TOWN = 5, 10
TRACTS_PER_TOWN, BLOCKS_PER_TRACT = TRACTS_ACROSS_TOWN**2, 40
BLOCKS_PER_TOWN = TRACTS_PER_TOWN * BLOCKS_PER_TRACT
FLOWS_PER_TOWN = 150_000
TRIPS_PER_DIRECTION, HEADWAY_SECONDS, HOP_SECONDS = 125, 540, 75
CORE_TOWNS, SERVED_SHARE = 4, 0.55

SCENARIO = """\
# A made-up city, for measuring time and memory.
name = "big-city"

[inputs]
gtfs = ["gtfs.zip"]
commutes = ["commutes.csv.gz"]
crosswalk = ["crosswalk.csv.gz"]

[region]
core_towns = {core}
service_towns = {service}
"""


def write_city(folder: Path, size: int) -> Path:
    """Write the files and return the scenario's path. Towns are numbered from the center out."""
    folder.mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(0)
    blocks = _blocks(size, random)
    blocks.to_csv(folder / "crosswalk.csv.gz", index=False)
    _write_flows(folder / "commutes.csv.gz", blocks["tabblk2020"].to_numpy(), random)
    _write_gtfs(folder / "gtfs.zip", size * STOPS_ACROSS_TOWN, random)
    names = [f"Town {number}" for number in range(size**2)]
    service = names[CORE_TOWNS : CORE_TOWNS + round(SERVED_SHARE * size**2)]
    scenario = folder / "scenario.toml"
    scenario.write_text(
        SCENARIO.format(core=json.dumps(names[:CORE_TOWNS]), service=json.dumps(service))
    )
    return scenario


def _degrees(east_miles: np.ndarray, north_miles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Latitude and longitude."""
    return (43 + north_miles / 69).round(6), (-87.5 + east_miles / 50.5).round(6)


def _blocks(size: int, random: np.random.Generator) -> pd.DataFrame:
    corners = np.indices((size, size)).reshape(2, -1)
    corners = corners[:, np.argsort(np.hypot(*(corners - (size - 1) / 2)), kind="stable")]
    tract, block = np.divmod(np.arange(size**2 * BLOCKS_PER_TOWN), BLOCKS_PER_TRACT)
    town, place = np.divmod(tract, TRACTS_PER_TOWN)
    within = np.array(np.divmod(place, TRACTS_ACROSS_TOWN)) + random.random((2, len(block)))
    latitude, longitude = _degrees(*TOWN_MILES * (corners[:, town] + within / TRACTS_ACROSS_TOWN))
    return pd.DataFrame(
        {
            "tabblk2020": (52_001_000_000 + tract + 1) * 10_000 + 1000 + block,
            "ctycsub": 5_200_100_000 + town,
            "ctycsubname": [f"Town {number} town (Made-up, ZZ)" for number in town],
            "blklatdd": latitude,
            "blklondd": longitude,
        }
    )


def _write_flows(path: Path, codes: np.ndarray, random: np.random.Generator) -> None:
    """Of each town's flows, 30% go to the core, 10% stay in town, and the rest go anywhere."""
    draws = round(1.05 * FLOWS_PER_TOWN)
    with gzip.open(path, "wb", compresslevel=3) as stream:
        for first in range(0, len(codes), BLOCKS_PER_TOWN):
            home, nearby = first + random.integers(BLOCKS_PER_TOWN, size=(2, draws))
            core = random.integers(CORE_TOWNS * BLOCKS_PER_TOWN, size=draws)
            anywhere = random.integers(len(codes), size=draws)
            work = random.choice(3, draws, p=(0.3, 0.1, 0.6)).choose((core, nearby, anywhere))
            pairs = random.choice(np.unique(work * len(codes) + home), FLOWS_PER_TOWN, False)
            work, home = np.divmod(np.sort(pairs), len(codes))
            ones = np.ones(FLOWS_PER_TOWN, int)
            columns = {"w_geocode": codes[work], "h_geocode": codes[home], "S000": ones}
            for kind in ("SA", "SE", "SI"):
                band = random.integers(1, 4, FLOWS_PER_TOWN)
                columns |= {f"{kind}0{each}": ones * (band == each) for each in (1, 2, 3)}
            table = pa.table(columns | {"createdate": 20240101 * ones})
            pyarrow.csv.write_csv(
                table, stream, pyarrow.csv.WriteOptions(include_header=first == 0)
            )


def _write_gtfs(path: Path, across: int, random: np.random.Generator) -> None:
    """A bus line along every row and every column of the stops, in both directions."""
    grid = np.arange(across**2).reshape(across, across)
    lines = np.vstack([grid, grid.T])
    patterns = np.vstack([lines, lines[:, ::-1]])
    trip = np.arange(len(patterns) * TRIPS_PER_DIRECTION)
    pattern, run = np.divmod(trip, TRIPS_PER_DIRECTION)
    starts = 4 * 3600 + random.integers(HEADWAY_SECONDS, size=len(patterns))[pattern]
    seconds = (starts + run * HEADWAY_SECONDS)[:, None] + HOP_SECONDS * np.arange(across)
    clocks = [f"{s // 3600:02d}:{s // 60 % 60:02d}:{s % 60:02d}" for s in range(seconds.max() + 1)]
    times = pa.array(clocks).take(seconds.ravel())
    miles = (np.indices(grid.shape).reshape(2, -1) + 0.5) * TOWN_MILES / STOPS_ACROSS_TOWN
    latitude, longitude = _degrees(*miles)
    days = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
    routes = np.arange(len(lines))
    tables = {
        "agency": {
            "agency_name": ["Made-up Buses"],
            "agency_url": ["https://example.org"],
            "agency_timezone": ["America/Chicago"],
        },
        "calendar": {day: [1] for day in days}
        | {"service_id": [0], "start_date": [20240108], "end_date": [20240628]},
        "routes": {"route_id": routes, "route_short_name": routes, "route_type": [3] * len(lines)},
        "stops": {
            "stop_id": grid.ravel(),
            "stop_name": [f"Stop {stop}" for stop in grid.ravel()],
            "stop_lat": latitude,
            "stop_lon": longitude,
        },
        "trips": {"trip_id": trip, "route_id": pattern % len(lines), "service_id": 0 * trip},
        "stop_times": {
            "trip_id": trip.repeat(across),
            "arrival_time": times,
            "departure_time": times,
            "stop_id": patterns[pattern].ravel(),
            "stop_sequence": np.tile(np.arange(across), len(trip)),
        },
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, columns in tables.items():
            with archive.open(f"{name}.txt", "w") as member:
                pyarrow.csv.write_csv(pa.table(columns), member)
