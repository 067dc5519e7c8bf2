"""Reading text, tables and marked-up documents; atomic writes; the section container."""
