"""The drawings of the US boom."""
