"""Changing a figure by pointing at it."""
