"""Signs that a source counts people twice, or is not what it seems."""
