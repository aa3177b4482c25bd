"""The drawings of the currency union."""
