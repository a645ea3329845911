"""Paths spelt out leg by leg. Stops are numbers here, and -1 is home or work."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from assets.routes.network import Network, links_between
from assets.routes.search import Connection
from assets.sources.gtfs.distance import straight_miles
from assets.sources.gtfs.runs import ranges

KINDS = pd.CategoricalDtype(["walk", "transit", "mod"])


def end_legs(
    paths: pd.DataFrame,
    ways: Sequence[Connection],
    way: np.ndarray,
    zone_places: np.ndarray,
    stop_places: np.ndarray,
    circuity: float,
) -> pd.DataFrame:
    """The first or the last leg of each path, made by `ways[way]` between the two places."""
    straight = straight_miles(zone_places, stop_places)
    waits = np.stack([each.wait_minutes for each in ways])
    legs = {
        "path": paths.index,
        "kind": pd.Categorical([each.kind for each in ways], dtype=KINDS)[way],
        "wait_minutes": waits[way, paths["commute"]],
        "travel_minutes": np.array([each.pace for each in ways])[way] * straight,
        "leg_miles": circuity * straight,
    }
    return pd.DataFrame(legs)


def network_legs(
    paths: pd.DataFrame,
    nodes: np.ndarray,
    graph: Network,
    edges: pd.DataFrame,
    transfers: pd.DataFrame,
) -> pd.DataFrame:
    """Each path's rides and transfers, numbered from 2. A ride has its row of `edges`."""
    count = paths["length"].to_numpy() - 1
    position = ranges(paths["start"].to_numpy(), count)
    link = links_between(graph, nodes[position], nodes[position + 1])
    is_ride = link < len(edges)

    def column(of_edge: str, of_transfer: str | int) -> np.ndarray:
        walks = (
            transfers[of_transfer]
            if isinstance(of_transfer, str)
            else np.full(len(transfers), of_transfer)
        )
        return np.concatenate([edges[of_edge], walks])[link]

    legs = {
        "path": np.repeat(paths.index, count),
        "leg": ranges(np.full(len(paths), 2), count),
        "kind": pd.Categorical(["walk", "transit"], dtype=KINDS)[is_ride.astype(int)],
        "from_stop": column("from_stop", "from_stop"),
        "to_stop": column("to_stop", "to_stop"),
        "wait_minutes": column("wait_minutes", 0),
        "travel_minutes": column("ride_minutes", "walk_minutes"),
        "leg_miles": column("transit_miles", "walk_miles"),
        "edge": np.where(is_ride, link, -1),
        "from_call": column("from_call", -1),
        "to_call": column("to_call", -1),
    }
    return pd.DataFrame(legs)


def door_to_door_legs(path: np.ndarray, drives: pd.DataFrame, waits: np.ndarray) -> pd.DataFrame:
    """The one leg of each MOD path."""
    legs = {
        "path": path,
        "leg": 1,
        "kind": pd.Categorical(["mod"], dtype=KINDS).repeat(len(path)),
        "wait_minutes": waits,
        "travel_minutes": drives["drive_minutes"].to_numpy(),
        "leg_miles": drives["drive_miles"].to_numpy(),
    }
    return pd.DataFrame(legs)


def stack(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """All legs in order, with -1 where a leg has no stop, edge or call."""
    absent = ["from_stop", "to_stop", "edge", "from_call", "to_call"]
    filled = [part.assign(**{name: -1 for name in absent if name not in part}) for part in parts]
    return pd.concat(filled).sort_values(["path", "leg"], ignore_index=True)


def totals(legs: pd.DataFrame, path_count: int) -> dict[str, np.ndarray]:
    """The minutes and miles of each path. Miles are NaN for a kind of leg that it lacks."""

    def total(column: str, *kinds: str) -> np.ndarray:
        return np.bincount(legs["path"], legs[column] * legs["kind"].isin(kinds), path_count)

    def miles(kind: str) -> np.ndarray:
        return np.where(total("leg", kind) > 0, total("leg_miles", kind), np.nan)

    return {
        "ride_minutes": total("travel_minutes", "transit", "mod"),
        "wait_minutes": total("wait_minutes", "transit", "mod"),
        "walk_minutes": total("travel_minutes", "walk"),
        "mod_ride_minutes": total("travel_minutes", "mod"),
        "mod_wait_minutes": total("wait_minutes", "mod"),
        "transit_miles": miles("transit"),
        "mod_miles": miles("mod"),
    }
