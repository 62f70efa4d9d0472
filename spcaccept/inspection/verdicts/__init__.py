"""Computed verdicts: judging lots, and putting the result on the record."""
