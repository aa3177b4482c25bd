"""From prices and rents to the model's parameters: the paper's Section 3."""
