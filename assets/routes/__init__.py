"""The transit graph, road times and choice sets."""
