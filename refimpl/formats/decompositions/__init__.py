"""What other solvers write: decompositions, a "no" or a bare width."""
