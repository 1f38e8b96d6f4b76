"""The errors that callers may catch, and the wording that messages share.

They have a package of their own, below `model`, so that `model` holds nothing but mathematics.
"""
