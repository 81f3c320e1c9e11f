"""Closed forms under Beta priors."""
