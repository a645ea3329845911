"""Commutes, split by earnings band and period into passenger types."""

from collections.abc import Mapping

import pandas as pd

from assets.demand.price_sensitivity import with_income
from assets.errors import bad_setting
from assets.quality import QualityLog
from assets.scenario.demand import Demand

MAX_PASSENGER_TYPES = 2_000_000
EARNINGS_BANDS = ("low", "middle", "high")
PLACES = ["commute_id", "origin_zone", "destination_zone", "origin_town", "destination_town"]


def build_passenger_types(
    commutes: pd.DataFrame,
    towns: pd.DataFrame,
    drives: pd.DataFrame,
    demand: Demand,
    coefficients: Mapping[str, float],
    quality: QualityLog,
) -> pd.DataFrame:
    """One type per commute, segment and period that has any travelers."""
    segments = _segments(commutes, demand, coefficients)
    shares = pd.Series({name: each.share for name, each in demand.modelled_periods.items()})
    _refuse_too_many(len(segments) * len(shares))
    rows = segments.merge(drives, on="commute_id")
    type_id = rows["commute_id"]
    if demand.segments != "none":
        type_id = type_id + ":" + rows["segment"]
    if demand.periods:
        type_id = type_id + ":" + rows["period"]
    share = rows["period"].map(shares / shares.sum())
    parking = coefficients["core_parking_cost"] * (rows["kind"] == "core")
    drive_cost = coefficients["drive_cost_per_mile"] * rows["drive_miles"] + parking
    drive_time = coefficients["ride_minute"] * rows["drive_minutes"]
    types = pd.DataFrame(
        {
            "type_id": type_id,
            "travelers": rows["jobs"] * demand.travelers_per_job * share,
            "price_coef": rows["price_coef"],
            "drive_utility": drive_time + rows["price_coef"] * drive_cost,
            **rows[["drive_miles", *PLACES, "segment", "period", "drive_minutes"]],
            "drive_cost": drive_cost,
        }
    )
    return _add_income(types, towns, demand.income_aware, quality)


def _segments(
    commutes: pd.DataFrame, demand: Demand, coefficients: Mapping[str, float]
) -> pd.DataFrame:
    places, price_coef = commutes[[*PLACES, "kind"]], coefficients["price_coef"]
    if demand.segments == "none":
        rows = places.assign(segment="all", jobs=commutes["jobs"], price_coef=price_coef)
    else:
        rows = pd.concat(
            places.assign(
                segment=band,
                jobs=commutes[f"jobs_{band}"],
                price_coef=price_coef * coefficients[f"{band}_earnings_factor"],
            )
            for band in EARNINGS_BANDS
        ).sort_index(kind="stable")
    if rows["jobs"].isna().any():
        raise bad_setting(
            "demand.segments",
            "the commutes have no earnings bands (columns SE01, SE02 and SE03).",
            "Use the official LODES flow files, or remove this key.",
        )
    return rows[rows["jobs"] > 0]


def _refuse_too_many(count: int) -> None:
    if count > MAX_PASSENGER_TYPES:
        raise bad_setting(
            "demand",
            f"this makes {count:,} passenger types, and the limit is {MAX_PASSENGER_TYPES:,}.",
            "Model fewer towns or periods, or do without earnings segments.",
        )


def _add_income(
    types: pd.DataFrame, towns: pd.DataFrame, aware: bool, quality: QualityLog
) -> pd.DataFrame:
    incomes = towns[towns["is_service"]].set_index("town")["median_income"].astype(float)
    unknown = incomes.index[incomes.isna()]
    if aware and len(unknown):
        raise bad_setting(
            "demand.income_aware",
            f"no median income is known for {', '.join(unknown)}.",
            "Give inputs.income a B19013 table that covers every service town, or remove this key.",
        )
    if len(unknown) == len(incomes):
        return types
    ratio = types["origin_town"].map(incomes / incomes.mean())
    quality.add(
        "towns",
        "filled",
        "Service towns of unknown income, taken to have the average",
        len(unknown),
        types["travelers"][ratio.isna()].sum(),
    )
    return with_income(
        types.assign(income_ratio=ratio.fillna(1.0), base_price_coef=types["price_coef"]), aware
    )
