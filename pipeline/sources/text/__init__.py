"""An entry's files as one table of text."""
