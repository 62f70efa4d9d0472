"""Tolerance chains: where callouts come from, and what lots do to an assembly."""
