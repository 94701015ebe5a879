"""The rule-based workflow and its result."""
