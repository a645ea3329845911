"""A scenario file's text and keys, and `--set`."""
