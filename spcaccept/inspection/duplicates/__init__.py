"""Counting a reading once, however often it is sent."""
