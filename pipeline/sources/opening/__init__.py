"""A source's files, with their headers matched to our columns."""
