"""Facts about real functions, binomial tails and the shape of utilities."""
