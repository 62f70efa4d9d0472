"""Stored lots in tolerance chains."""
