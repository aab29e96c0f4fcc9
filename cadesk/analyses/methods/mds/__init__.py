"""Scaling of distances: principal coordinates, and stress minimisation."""
