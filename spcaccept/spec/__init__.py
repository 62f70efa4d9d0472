"""Callouts: their notation, and the (offset, sigma) domain that they allow."""
