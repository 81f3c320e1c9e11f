"""Results that go beyond the paper."""
