"""The SQL models, macros and audits."""
