"""One module or folder for each command. Its public function is the command without the terminal."""
