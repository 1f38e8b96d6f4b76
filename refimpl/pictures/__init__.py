"""Pictures of what the checker has judged. A `Scene` says what is shown, and a module for each format says how."""
