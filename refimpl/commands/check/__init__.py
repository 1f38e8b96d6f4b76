"""`check`: from a certificate, or another solver's file, to a report."""
