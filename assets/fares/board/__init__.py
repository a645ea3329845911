"""Answers for a board: the trade-off curve, publishable fares and proposed fares."""
