"""Hypergraphs, decompositions and refutations as plain values."""
