"""The import, stage by stage."""
