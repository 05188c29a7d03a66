"""Standard populations, default spellings and the demo's settings."""
