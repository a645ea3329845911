"""A results folder on disk: its lock, its manifest and its tables."""
