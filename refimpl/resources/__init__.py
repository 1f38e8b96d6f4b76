"""Keeps time and memory in hand on large input.

This package and `messages` lie below all the others, so that any of them but the checker can use both. They exist so
that `model` holds nothing but mathematics.
"""
