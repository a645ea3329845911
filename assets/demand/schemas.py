"""The demand stage's tables."""

from assets.tables import Column, Table

PASSENGER_TYPES = Table(
    "passenger_types",
    "Groups of travelers who face the same choices and weigh them alike.",
    "passenger type",
    (
        Column("type_id", "text", "Names the type."),
        Column("travelers", "number", "How many travel in the window.", "travelers", minimum=0),
        Column("price_coef", "number", "Utility per dollar of fare; negative.", maximum=0),
        Column("drive_utility", "number", "Utility of driving.", "utils"),
        Column("drive_miles", "number", "Road distance.", "miles", minimum=0),
        Column("commute_id", "text", "Its row of `commutes`.", optional=True),
        Column("origin_zone", "text", "The home tract.", optional=True),
        Column("destination_zone", "text", "The work tract.", optional=True),
        Column("origin_town", "text", "As the scenario spells it.", optional=True),
        Column("destination_town", "text", "As the scenario spells it.", optional=True),
        Column("segment", "text", "`all`, or an earnings band.", optional=True),
        Column("period", "text", "`all`, or a period's name.", optional=True),
        Column("drive_minutes", "number", "Driving time.", "minutes", optional=True),
        Column("drive_cost", "number", "Fuel and parking.", "dollars", optional=True),
    ),
    key=("type_id",),
)

ROUTE_OPTIONS = Table(
    "route_options",
    "What each passenger type can choose instead of driving.",
    "passenger type and route",
    (
        Column("type_id", "text", "The passenger type."),
        Column("route_id", "text", "Names the route within its type."),
        Column("mode", "text", "How it travels.", choices=("transit", "mod", "hybrid")),
        Column("utility", "number", "Utility before the fare.", "utils"),
        Column("discount_category", "text", "Null: not eligible.", nullable=True),
        Column(
            "miles_<operator>",
            "number",
            "Distance with this operator. Null: not on this route.",
            "miles",
            nullable=True,
            minimum=0,
        ),
        Column("path_id", "text", "Its row of `paths`.", optional=True),
        Column("ride_minutes", "number", "In any vehicle.", "minutes", optional=True),
        Column("wait_minutes", "number", "Waiting for any vehicle.", "minutes", optional=True),
        Column("walk_minutes", "number", "On foot.", "minutes", optional=True),
        Column("mod_ride_minutes", "number", "The MOD part of riding.", "minutes", optional=True),
        Column("mod_wait_minutes", "number", "The MOD part of waiting.", "minutes", optional=True),
    ),
    key=("type_id", "route_id"),
)
