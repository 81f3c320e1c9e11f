"""A plain evaluation of statements, written from the docs. It imports nothing of the product.

It never guesses: a formula gets the set of outcomes that it may have, out of true, false and undefined.
"""
