"""The compiler's parts: pure functions from two lexicons to an index and rules."""
