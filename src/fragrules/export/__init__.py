"""Results as folders of tables, and in the formats of other programs."""
