"""Laying the user's changes over any figure, and making those changes to a view."""
