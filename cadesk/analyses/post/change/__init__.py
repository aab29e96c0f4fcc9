"""Waves or groups of a two-way table, on its one map."""
