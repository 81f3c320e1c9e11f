"""What the reports say, as blocks: the erratum and the complete record."""
