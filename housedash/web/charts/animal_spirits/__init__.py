"""The drawings of the model with banks and animal spirits."""
