"""The charts and tables of Outlook."""
