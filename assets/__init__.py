"""The stages, in the order data flows: sources, region, routes, demand, fares, report."""
