"""Files to tables of readings and of specifications."""
