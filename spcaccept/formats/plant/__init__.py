"""What the plant itself writes: specifications, chains, users and typed readings."""
