"""What stands in place of the reason why a row is hidden, in everything that leaves the warehouse."""

REASON = "hidden"  # each reason in a release table's `note` starts with this
HIDDEN_NOTE = "hidden to protect confidentiality"
