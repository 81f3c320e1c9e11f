"""An expression over ranges of its variables: its values on a grid, and where it is greatest."""
