"""Deciding which steps are stale, and running them, here or on a cluster."""
