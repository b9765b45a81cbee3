"""Fetches the browser's Python and packages, trims and compiles them, and writes the site and the single file."""
