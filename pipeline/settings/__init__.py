"""The contents of midyear.toml, validated."""

from .project import CONFIG_FILE, Settings, load_settings

__all__ = ["CONFIG_FILE", "Settings", "load_settings"]
