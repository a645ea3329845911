"""The regimes side by side."""

from collections.abc import Callable, Iterator
from functools import partial

from assets.report.blocks import Block, Cell, Columns, Grid, Text, numbers
from assets.report.charts import Bars, Series
from assets.report.formats import COUNT, FARE, PERCENT, Format
from assets.report.run import Run, marked
from assets.report.sections.answer import MODES, riders_by_mode
from assets.report.sections.frontier import frontier
from assets.report.sections.terms import FARE_PARTS

MOST_ABREAST = 5


def regimes(run: Run) -> list[Block]:
    return [*(_side_by_side(run) if len(run.regimes) > 1 else ()), *frontier(run)]


def _side_by_side(run: Run) -> Iterator[Block]:
    yield Text(_finding(run))
    for first in range(0, len(run.regimes), MOST_ABREAST):
        yield _grid(run, run.regimes[first : first + MOST_ABREAST])
    outcomes = {run.regime_label(regime): run.outcome(regime) for regime in run.regimes}
    if run.scenario.has_current_fares:
        outcomes = {"Today's fares": run.outcome(run.regimes[0], "current")} | outcomes
    profits = [
        Series(run.role(name), [run.profit(regime, "allied", name) for regime in run.regimes])
        for name in (run.agency, *run.partners)
    ]
    labels = [_label(run, regime) for regime in run.regimes]
    yield Columns(
        [
            riders_by_mode("Share of travelers who ride", outcomes, PERCENT),
            Bars("Profit after the payments", profits, run.dollars, labels),
        ]
    )


def _label(run: Run, regime: str) -> str:
    """The allocation rests on the equilibrium too."""
    return marked(regime, run.doubt(regime) or run.doubt(regime, "noncooperative"))


def _finding(run: Run) -> str:
    def best(metric: str, sign: int = 1) -> tuple[str, float]:
        regime = max(run.regimes, key=lambda each: sign * run.outcome(each)[metric])
        return f"“{run.regime_label(regime)}”", run.outcome(regime)[metric]

    (richest, profit), (busiest, riders) = best("profit"), best("riders")
    (greenest, miles), (kindest, _) = best("vmt", -1), best("consumer_surplus")
    return (
        f"A regime is one set of priorities. The alliance earns most under {richest} "
        f"({run.dollars(profit)}), carries most riders under {busiest} ({run.count(riders)}), "
        f"leaves least driving under {greenest} ({run.count(miles)} miles) and does most for "
        f"passengers under {kindest}."
    )


def _grid(run: Run, names: list[str]) -> Grid:
    rows: list[list[Cell]] = []

    def add(label: str, value: Callable[[str], object], show: Format) -> None:
        rows.append([label, *numbers(map(value, names), show)])

    def outcome(column: str, regime: str) -> float:
        return float(run.outcome(regime)[column])

    def share(column: str, regime: str) -> float:
        return outcome(column, regime) / run.travelers

    def fare(operator: str, column: str, regime: str) -> object:
        return run.fare(regime, "allied", operator)[column]

    def transfer(operator: str, regime: str) -> object:
        return run.row("allocation", regime=regime, operator=operator)["transfer"]

    rows.append(["Fares"])
    for name in run.operators:
        for column, part in FARE_PARTS.items():
            add(f"{run.role(name)} {part}", partial(fare, name, column), FARE)
    add("Discount", lambda r: outcome("discount_rate", r) if run.discounted(r) else None, PERCENT)
    add("Categories discounted", lambda regime: len(run.discounted(regime)), COUNT)
    rows.append(["Travel"])
    add("Riders", partial(outcome, "riders"), run.count)
    for column, (mode, _) in MODES.items():
        if any(outcome(column, regime) for regime in run.regimes):
            add(f"{mode} share", partial(share, column), PERCENT)
    add("Miles driven (VMT)", partial(outcome, "vmt"), run.count)
    benefit = partial(run.change, baseline=run.baselines[0], metric="consumer_surplus")
    against = "today" if run.scenario.has_current_fares else "no alliance"
    add(f"Passenger benefit, against {against}", benefit, run.dollars.signed)
    rows.append(["Money"])
    for name in run.operators:
        profit = partial(run.profit, setting="allied", operator=name)
        add(f"{run.role(name)} profit", profit, run.dollars)
    for name in run.partners:
        add(f"Agency pays {name}", partial(transfer, name), run.dollars)
    header = ["", *(_label(run, regime) for regime in names)]
    note = "A negative payment goes from the partner to the agency." * bool(run.partners)
    return Grid("The alliance under each regime", header, rows, note)
