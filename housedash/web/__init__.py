"""The dashboard: one generic model page, and a short declaration for each model."""
