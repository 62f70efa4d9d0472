"""The types that the rest of `inspection` shares."""
