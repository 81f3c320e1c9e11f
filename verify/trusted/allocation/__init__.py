"""An allocation's welfare and its dual bound, in exact and ball arithmetic."""
