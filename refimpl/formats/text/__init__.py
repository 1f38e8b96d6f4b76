"""From bytes to text and back, and the pieces that readers cut text into."""
