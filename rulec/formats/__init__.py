"""What `rulec lookup` reads and prints."""
