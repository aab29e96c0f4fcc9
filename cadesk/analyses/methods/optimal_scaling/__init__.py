"""Optimal scaling under end-point and average constraints."""
