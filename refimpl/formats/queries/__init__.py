"""Queries, whose joins are hypergraphs."""
