"""Tables out of the files that people have: cells, numbers and dates. Nothing here knows housing."""
