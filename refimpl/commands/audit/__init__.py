"""`audit`: hunts for the bugs of someone's solver."""
