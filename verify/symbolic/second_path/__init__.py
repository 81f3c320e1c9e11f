"""mpmath, from the definitions. It may contradict a witness, and never gives a verdict."""
