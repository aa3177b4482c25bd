"""Tables out of people's files: cells, numbers and dates. Nothing here knows of housing."""
