"""The kinds of clause. `spec/clauses.py` lists them."""
