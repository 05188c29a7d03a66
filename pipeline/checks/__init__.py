"""Textbook examples, run through the real models."""
