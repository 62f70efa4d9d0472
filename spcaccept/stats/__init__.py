"""Summaries, confidence bounds and verdicts, each over an array of lots."""
