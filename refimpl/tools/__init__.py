"""`convert`, `draw` and `reduce`: the commands that make a file of another sort."""
