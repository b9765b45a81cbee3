"""Show the work: each method, with the user's own numbers."""
