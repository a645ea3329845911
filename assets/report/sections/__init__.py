"""The report's sections. Each turns a run's tables into sentences, grids and charts."""
