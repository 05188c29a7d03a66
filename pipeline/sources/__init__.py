"""From users' files to typed rows that remember their file and line."""
