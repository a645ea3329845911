"""The report's section of studies: for each a finding in words, a chart and a table."""
