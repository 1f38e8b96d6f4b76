"""Files and arguments to the model and back. Each format has a module, and `reading` chooses among them."""
