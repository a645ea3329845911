"""Utilities, calibration and passenger types."""
