"""Hypergraphs in files, and the names that they are given."""
