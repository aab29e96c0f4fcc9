"""Bringing tables into the project."""
