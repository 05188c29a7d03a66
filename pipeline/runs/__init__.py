"""One run, from taking the lock to publishing."""
