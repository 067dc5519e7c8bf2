"""The compiled file: its records, writing and opening it, and listing its rules."""
