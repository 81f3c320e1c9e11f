"""Results that go beyond the paper. They may cite it, and it never cites them."""
