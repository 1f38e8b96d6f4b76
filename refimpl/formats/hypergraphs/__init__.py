"""Hypergraphs in files and in Python objects."""
