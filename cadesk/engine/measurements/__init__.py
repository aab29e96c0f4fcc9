"""Measurements and distances: components, their rotation, and multidimensional scaling."""
