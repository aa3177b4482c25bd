"""Scenario in, result out: validation, links and files, the cache and export."""
