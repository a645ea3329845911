"""The GTFS assets of the sources stage."""

from assets.sources.gtfs.schemas import STOP_TIMES, TRANSIT_FEEDS, TRANSIT_STOPS
from assets.steps import Step, StepContext, Tables, step

WINDOW_SETTINGS = ("demand.window", "demand.periods.*.window")


def windows(context: StepContext) -> dict[str, tuple[int, int]]:
    """Each period's start and end, in minutes after midnight. Reads `WINDOW_SETTINGS`."""
    return {name: each.minutes for name, each in context.scenario.demand.modelled_periods.items()}


@step(
    "sources",
    outputs=(TRANSIT_FEEDS, TRANSIT_STOPS, STOP_TIMES),
    settings=("inputs.gtfs", *WINDOW_SETTINGS),
    files=("gtfs",),
)
def read_gtfs(context: StepContext) -> Tables:
    """Read each feed's stops and trips for its day and the modelled windows."""
    from assets.sources.gtfs.feeds import read_feeds

    assert context.scenario.inputs is not None
    dates = [feed.date for feed in context.scenario.inputs.gtfs]
    feeds = list(zip(context.paths("gtfs"), dates, strict=True))
    return read_feeds(feeds, windows(context), context.quality, context.progress)._asdict()


STEPS: tuple[Step, ...] = (read_gtfs,)
