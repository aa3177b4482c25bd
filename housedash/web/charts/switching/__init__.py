"""The drawings of the belief-switching model."""
