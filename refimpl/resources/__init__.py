"""Keeps time and memory in hand on large input."""
