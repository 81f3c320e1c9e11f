"""Spending the whole budget at one time, and what waiting one step changes."""
