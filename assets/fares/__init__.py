"""The alliance, the equilibrium, the allocation and the studies."""
