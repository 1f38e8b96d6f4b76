"""The cost of covering a vertex set with edges: ρ and ρ*, with witnesses both ways."""
