"""The files that rulec makes: written whole or not at all, versioned, checksummed and memory-mapped."""
