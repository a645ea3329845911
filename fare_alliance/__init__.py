"""Fare Alliance for notebooks."""
