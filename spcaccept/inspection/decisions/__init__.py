"""What a person decides about a lot or a specification."""
