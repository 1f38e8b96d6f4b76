"""`batch`: solves many instances, on one machine or a cluster."""
