"""How fares, goals, limits and proofs are put into words, wherever they come up."""

from assets.report.blocks import Note
from assets.report.formats import FARE, PRECISE, Format, rate
from assets.report.run import Record, Run
from assets.report.words import counted, listing, sentences

# By weight: the goal in a word, and what one unit of it is.
GOALS = {
    "profit": ("profit", "dollar of profit"),
    "surplus": ("passenger benefit", "dollar of passenger benefit"),
    "vmt": ("less driving", "mile not driven"),
    "riders": ("ridership", "rider"),
    "passengers": ("passenger utility", "unit of passenger utility"),
}
LIMITS = {
    "min_profit": "Alliance profit of at least",
    "max_transit_subsidy": "Agency subsidy of at most",
    "max_vmt": "Miles driven of at most",
    "min_riders": "Riders of at least",
    "max_price_increase": "Price rises of at most",
}


def _weights(run: Run, regime: str) -> dict[str, float]:
    settings = run.scenario.regimes[regime]
    return {key: weight for key in GOALS if (weight := getattr(settings, key))}


def goal(run: Run, regime: str) -> str:
    weights = _weights(run, regime)
    aim = f"seeks {listing(GOALS[key][0] for key in weights)}"
    if len(weights) == 1:
        aim += " alone"
    else:
        each = (f"{weight:g} per {GOALS[key][1]}" for key, weight in weights.items())
        aim += f", counting {listing(each)}"
    limits = len(run.rows("limits", regime=regime))
    within = f"It must keep {counted(limits, 'limit')}, given in the term sheet." if limits else ""
    return sentences(f"The regime “{regime}” {aim}.", within)


def fare_in_words(fare: Record) -> str:
    base, markup = fare["base_fare"], fare["markup_per_mile"]
    parts = [f"{FARE(base)} a trip"] * bool(FARE.shown(base))
    parts += [f"{FARE(markup)} a mile"] * bool(FARE.shown(markup))
    return " plus ".join(parts) or "nothing"


def discount_in_words(run: Run, discount_rate: float, categories: int) -> str:
    if not categories:
        return "no discount"
    offered = counted(run.row("demand_summary")["categories"], "category", "categories")
    return f"{rate(discount_rate)} off in {categories} of {offered} of trips"


def worth(run: Run, regime: str, objective: float, bound: bool = False) -> str:
    """An amount of a regime's objective, in the first thing that the regime has a weight on."""
    weights = _weights(run, regime)
    key, weight = next(iter(weights.items()))
    in_dollars = key in ("profit", "surplus")
    show = run.dollars if in_dollars else run.count
    if bound and objective / weight < 0.01:
        show = Format(PRECISE.digits, show.prefix)
    amount = show(show.rounded_up(objective / weight) if bound else objective / weight)
    unit = GOALS[key][1]
    unit = unit.removeprefix("dollar ") if in_dollars else " ".join(_plural(*unit.split()))
    return f"{'the equivalent of ' * (len(weights) > 1)}{amount} {unit}"


def _plural(noun: str, *rest: str) -> tuple[str, ...]:
    return (f"{noun}s", *rest)


def room_left(run: Run, regime: str) -> str:
    """The most that any other design could add. Only for a regime that has a bound."""
    allied = run.outcome(regime)
    return worth(run, regime, max(allied["upper_bound"] - allied["objective"], 0), bound=True)


def proof(run: Run, regime: str) -> Note:
    status = run.outcome(regime)["status"]
    if status == "heuristic":
        return Note(
            "Not proven optimal.",
            "These are the best fares that the search found. No proof was tried, so how much "
            "better others might be is not known.",
        )
    kept = " and the regime's limits" * bool(run.rows("limits", regime=regime))
    given = ", given what the outsiders charge" * bool(run.outsiders)
    claim = (
        f"No fares and discounts within the allowed ranges{kept} can beat these by more than "
        f"{room_left(run, regime)}{given}."
    )
    if status == "proven":
        caveat = (
            "The proof is about the model: it does not say that travelers will act as modelled."
        )
        return Note("Proven optimal.", sentences(claim, caveat), "proven")
    ended = "The search ended before it closed the gap."
    return Note("Not proven optimal.", sentences(ended, claim))
