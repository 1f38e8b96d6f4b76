"""`solve`: from a hypergraph to certified bounds on its width."""
