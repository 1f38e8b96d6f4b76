"""The errors that callers may catch, and the wording that messages share."""
