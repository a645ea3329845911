"""Which trips run on which day. gtfs-kit applies the calendar, once it has been checked here."""

import datetime
import statistics
from functools import partial

import gtfs_kit
import numpy as np
import pandas as pd

from assets.errors import bad_input
from assets.quality import QualityLog
from assets.sources.gtfs.files import FeedFiles, numbers, one_of

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAY = datetime.timedelta(days=1)
DAYS_SEARCHED = 183  # each way: calendars often run to a far-off year
TUESDAY, THURSDAY, FRIDAY = 1, 3, 4


class Calendar:
    """The calendar of the services in `departures`, which counts each service's trips."""

    def __init__(self, files: FeedFiles, departures: pd.Series, quality: QualityLog) -> None:
        weekly = _read(
            files, "calendar.txt", ("start_date", "end_date"), dict.fromkeys(WEEKDAYS, (0, 1))
        )
        dated = _read(files, "calendar_dates.txt", ("date",), {"exception_type": (1, 2)})
        runs = weekly["service_id"].isin(departures.index) & weekly[list(WEEKDAYS)].any(axis=1)
        added = dated[dated["service_id"].isin(departures.index) & (dated["exception_type"] == 1)]
        spans = pd.concat(
            [weekly[runs], added.assign(start_date=added["date"], end_date=added["date"])]
        )
        if spans.empty:
            cause = "its calendar gives no day of service to any service_id of trips.txt."
            remedy = "Check that the ids agree in trips.txt, calendar.txt and calendar_dates.txt."
            raise bad_input(files.path, "", cause, remedy)
        starts = spans.groupby("service_id")["start_date"].min()
        idle = departures.drop(starts.index).sum()
        quality.add(
            files.path.name, "dropped", "Trips whose service_id has no day of service.", idle
        )
        day = datetime.date.fromisoformat
        self.first, self.last = day(starts.min()), day(spans["end_date"].max())
        self._busiest_start = day(starts.iloc[departures[starts.index].argmax()])
        self._departures = departures
        self._feed = gtfs_kit.Feed("mi", calendar=weekly, calendar_dates=dated)

    @property
    def coverage(self) -> str:
        return f"The feed covers {self.first} to {self.last}."

    def services(self, day: datetime.date, days_later: int = 0) -> list[str]:
        if not self.first.toordinal() <= day.toordinal() + days_later <= self.last.toordinal():
            return []
        return self._feed.get_active_services(f"{day + days_later * DAY:%Y%m%d}".zfill(8))

    def trip_count(self, day: datetime.date) -> int:
        return int(self._departures[self._departures.index.isin(self.services(day))].sum())

    def typical_weekday(self) -> datetime.date | None:
        """A weekday with the median trip count of those with at least half the highest."""
        middle = self._busiest_start.toordinal()
        start = max(self.first.toordinal(), middle - DAYS_SEARCHED)
        end = min(self.last.toordinal(), middle + DAYS_SEARCHED)
        days = map(datetime.date.fromordinal, range(start, end + 1))
        counts = {day: self.trip_count(day) for day in days if day.weekday() <= FRIDAY}
        most = max(counts.values(), default=0)
        if not most:
            return None
        median = statistics.median_high(count for count in counts.values() if 2 * count >= most)
        # Midweek and past the first day, the night before is an ordinary one too.
        return min(
            (day for day, count in counts.items() if count == median),
            key=lambda day: (not TUESDAY <= day.weekday() <= THURSDAY, day == self.first, day),
        )


def _read(
    files: FeedFiles, name: str, dates: tuple[str, ...], flags: dict[str, tuple[int, int]]
) -> pd.DataFrame:
    """A calendar table in the types that gtfs-kit expects."""
    text = files.read(name, ["service_id", *dates, *flags])
    table = text[["service_id"]].astype("str")
    parse = partial(files.parse, name)
    for column in dates:
        files.refuse(name, text.loc[text[column] == "", column], "is blank.")
        days = parse(text[column], _dates, "a date as YYYYMMDD")
        table[column] = pd.Series(days.astype(int), text.index).astype("str").str.zfill(8)
    for column, codes in flags.items():
        values = parse(text[column], one_of(*codes), f"{codes[0]} or {codes[1]}")
        table[column] = np.nan_to_num(values).astype(int)
    return table


def _dates(texts: pd.Series) -> pd.Series:
    def digits(text: str) -> str:
        try:
            return datetime.date.fromisoformat(text).isoformat().replace("-", "")
        except ValueError:
            return ""

    return numbers(texts.map(digits))
