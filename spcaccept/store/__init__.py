"""The record: append-only tables under a hash chain, on SQLite or Postgres. All SQL lives here."""
