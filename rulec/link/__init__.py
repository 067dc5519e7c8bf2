"""The run-time shim: from text to matches, by a compiled table."""
