"""Life tables, survivors and the values that depend on them."""
