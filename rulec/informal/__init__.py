"""Repairing informal spellings: several sources of candidates, and one judge."""
