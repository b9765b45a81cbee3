"""Typed text and files, read into exact numbers, lists and tables."""
