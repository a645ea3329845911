"""Zones, towns and the commutes between them."""
