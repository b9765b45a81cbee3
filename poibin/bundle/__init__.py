"""Fetches the runtime, trims it, and writes the site and the single file."""
