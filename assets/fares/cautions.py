"""What a planner must be told about a result."""

from collections.abc import Iterator

import pandas as pd


def about_proofs(designs: pd.DataFrame, outsiders: pd.DataFrame) -> Iterator[str]:
    unsettled = {row["regime"] for row in outsiders.to_dict("records") if row["cycled"]}
    for row in designs.drop_duplicates("regime").to_dict("records"):
        if row["status"] == "gap_open":
            advice = (
                "The alliance and the outsiders may have no equilibrium; freeze the outsiders' "
                "fares to get the best design against those."
                if row["regime"] in unsettled
                else "A longer solver.time_limit_seconds, or narrower fare ranges, may close it."
            )
            yield (
                f'Regime "{row["regime"]}" is not proven optimal: the search ended at a gap of '
                f"{row['gap']:.4g}. {advice}"
            )


def about_equilibrium(evidence: pd.DataFrame, setting: str) -> Iterator[str]:
    for regime, players in evidence.groupby("regime", sort=False):
        first, subject = players.iloc[0], f'Regime "{regime}", {setting}:'
        if not first["verified"]:
            yield (
                f"{subject} the fares are not proven to be an equilibrium. The largest gain found "
                f"for a player that moves alone is {players['gain_found'].max():,.2f}."
            )
        if first["cycled"]:
            yield f"{subject} from some start, best responses went round without settling."
        elif not first["starts_agree"]:
            yield f"{subject} different starts end at different fares; the first found is shown."


def about_caps(fares: pd.DataFrame) -> Iterator[str]:
    allied = fares[fares["setting"] == "allied"]
    caps = {"base_fare_on_cap": "max_base_fare", "markup_on_cap": "max_markup_per_mile"}
    for column, key in caps.items():
        for operator, capped in allied[allied[column]].groupby("operator", sort=False):
            yield (
                f"A fare sits on its cap, operators.{operator}.{key}, in: "
                f"{', '.join(capped['regime'])}. There the cap sets the fare, not the model."
            )


def about_subsidy(limits: pd.DataFrame, allocation: pd.DataFrame, transit: str) -> Iterator[str]:
    kept = allocation[allocation["operator"] == transit].set_index("regime")["allocated_profit"]
    for row in limits[limits["limit"] == "max_transit_subsidy"].to_dict("records"):
        paid = -kept[row["regime"]]
        if paid > row["required"] + 0.005:
            yield (
                f'Regime "{row["regime"]}": max_transit_subsidy covers the partners\' guaranteed '
                f"profit. With their share of the surplus too, the agency would pay ${paid:,.2f}."
            )
