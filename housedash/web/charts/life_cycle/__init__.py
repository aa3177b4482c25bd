"""The drawings of the life-cycle model."""
