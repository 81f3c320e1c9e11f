"""The steps of the paper's printed proofs, each in the context that the proof has there."""
