"""The size of the on-demand fleets, and fares once travel times follow volumes."""

from collections.abc import Iterator

from assets.report.blocks import Block, Columns, Text
from assets.report.charts import Bars, Series
from assets.report.formats import DECIMAL, Format
from assets.report.run import Run
from assets.report.studies.parts import fares_grid, provisional, shift
from assets.report.words import counted, listing, sentences

VEHICLES = {"vehicles": "Sized with no alliance", "vehicles_needed": "Needed with the alliance"}


def fleet(run: Run, regime: str) -> Iterator[Block]:
    fleets = run.tables["fleet"][run.tables["fleet"]["regime"] == regime]
    busiest = fleets.groupby("period")["vehicles"].sum().idxmax()
    groups = fleets[fleets["period"] == busiest].groupby("local_group")[list(VEHICLES)].sum()
    groups = groups.sort_values("vehicles", ascending=False)
    overloaded = fleets.loc[fleets["overloaded"], "local_group"].unique()
    steps = run.rows("fleet_convergence", regime=regime)
    when = f" in the busiest period, {busiest}" * (fleets["period"].nunique() > 1)
    rounds = counted(steps[-1]["iteration"], "round")
    settled = f"Fares and travel times settle after {rounds}"
    if not steps[-1]["converged"]:
        settled = f"Fares and travel times have not settled after {rounds}"
    yield Text(
        sentences(
            f"Meeting the target for detours takes {counted(groups['vehicles'].sum(), 'vehicle')} "
            f"with no alliance{when}, and {groups['vehicles_needed'].sum():,.0f} with it.",
            f"The first fleet cannot carry the alliance's riders in {listing(overloaded, 4)}."
            * bool(len(overloaded)),
            f"{settled} with that fleet: {shift(run, steps[0], steps[-1])}.",
            provisional(steps),
        )
    )
    series = [Series(name, list(groups[column])) for column, name in VEHICLES.items()]
    extra = {"mod_trips": ("On-demand trips", run.count), "detour": ("Detour", DECIMAL)}
    designs = [(f"Round {row['iteration']}", row) for row in steps]
    note = "The detour is waiting and riding time over direct driving time."
    fares = ("fleet_fares", ("regime", "iteration"))
    yield Columns(
        [
            Bars("Vehicles by local group", series, Format(1), list(groups.index)),
            fares_grid(run, "On the way to a fixed point", designs, fares, extra, note),
        ]
    )
