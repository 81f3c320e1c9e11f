"""The claims that the paper makes without a number, by subject."""
