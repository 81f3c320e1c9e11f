"""One module for each command of `proofs-check`. Each imports its heavy parts when it runs."""
