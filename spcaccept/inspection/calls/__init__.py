"""The calls of `Database`, by topic."""
