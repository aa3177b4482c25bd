"""Guided lessons. Each is a TOML file: those in this folder, and any that a teacher adds."""
