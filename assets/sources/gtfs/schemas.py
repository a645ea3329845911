"""The tables read from GTFS feeds."""

from assets.tables import Column, Table

FEED = Column("feed", "text", "The feed's file name, numbered if another has the same.")

TRANSIT_FEEDS = Table(
    "transit_feeds",
    "The GTFS feeds, and the day that is modelled in each.",
    "feed",
    (
        FEED,
        Column("service_date", "text", "The day modelled, as YYYY-MM-DD."),
        Column("date_given", "boolean", "False: a typical weekday was chosen."),
        Column("first_date", "text", "The first day that its calendar covers."),
        Column("last_date", "text", "The last day that its calendar covers."),
        Column("trips", "integer", "Trips that run in a modelled window.", minimum=1),
    ),
    key=("feed",),
)

TRANSIT_STOPS = Table(
    "transit_stops",
    "The stops served in a modelled window. A station stands for all its platforms.",
    "stop",
    (
        Column("stop", "integer", "Numbers the stops of all feeds, from 0."),
        FEED,
        Column("stop_id", "text", "Its id in its feed."),
        Column("stop_name", "text", "Its name, or its id if it has none."),
        Column("latitude", "number", "In WGS 84.", minimum=-90, maximum=90),
        Column("longitude", "number", "In WGS 84.", minimum=-180, maximum=180),
    ),
    key=("stop",),
)

STOP_TIMES = Table(
    "stop_times",
    "The timetable of the trips that run in a modelled window, with frequencies expanded.",
    "call of a trip at a stop",
    (
        Column("call", "integer", "Numbers the rows from 0, by trip and then in order of travel."),
        Column("trip", "integer", "Numbers the trips of all feeds, from 0."),
        Column("line", "text", "The name of the trip's GTFS route."),
        Column("stop", "integer", "Its row of `transit_stops`."),
        Column("arrival_minutes", "number", "After midnight of the day modelled.", "minutes"),
        Column("departure_minutes", "number", "After midnight of the day modelled.", "minutes"),
        Column("can_board", "boolean", "False where `pickup_type` is 1."),
        Column("can_alight", "boolean", "False where `drop_off_type` is 1."),
    ),
    key=("call",),
)
