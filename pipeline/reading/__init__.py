"""Finished results, read for a person: one commute, or two runs side by side."""
