"""Charts: a small builder of Plotly figures, and each model's drawings."""
