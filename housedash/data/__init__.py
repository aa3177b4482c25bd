"""The user's series: the store, file readers and the OECD download."""
