"""Rendering, ordering and building the SQL models."""
