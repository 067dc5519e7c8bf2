"""The reports as HTML pages, with no script and nothing to fetch."""
