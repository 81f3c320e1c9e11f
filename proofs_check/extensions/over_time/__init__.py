"""The lemmas behind Section 5: prices for the budget, and the staircases on which they treat."""
