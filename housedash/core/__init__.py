"""What every model speaks: parameters, experiments, results, claims and errors."""
