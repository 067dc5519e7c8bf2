"""Counting on columns of numbers, since a record for each word of a corpus would cost more than linking it."""
