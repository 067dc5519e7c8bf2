"""Reports on tables and on text: what `rulec` prints."""
