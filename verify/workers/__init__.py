"""The one pool of workers."""
