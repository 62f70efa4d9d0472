"""What a user does: check a file, specify a part, receive a lot, look one up."""
