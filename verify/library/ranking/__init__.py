"""The chance to misrank two individuals by their counts."""
