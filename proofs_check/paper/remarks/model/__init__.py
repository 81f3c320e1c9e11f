"""The remarks of Sections 2 and 3 on the model."""
