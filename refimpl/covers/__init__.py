"""The cost of covering a vertex set with edges: ρ and ρ*, with witnesses both ways.

A *cover* of a set gives weights to edges, so that each vertex of the set receives at least 1. The least total weight is
ρ if the weights must be 0 or 1, and ρ* if they may be fractions. A set *fits* if it has a cover within the limit on the
width that is being tried, and is *heavy* otherwise.

The witness for a set that fits is a cover. The witness for a heavy set is mostly a *packing*, which gives weights to
vertices with at most 1 on each edge. No cover of a set costs less than the set weighs under a packing. For ρ, the
witness may also be a *branching*, which has a case for each edge at one vertex, called the *pivot*.

The search asks about many sets at a time. Each of these steps sees only the sets that the earlier ones left open:

1. One product of matrices weighs all the sets under all the packings that were found so far (`known_packings`).
2. Counting, a greedy cover and, where it often succeeds, a short search for a cover are tried (`branching`).
3. The linear programs of many sets are solved together, roughly and in floats. Their packings are then rounded down to
   exact ones (`relaxation`).
4. For ρ*, HiGHS solves the program of each set (`linear_program`). Its floats are rounded to fractions, which are kept
   only if the cover and the packing are exactly valid and have the same weight. If that fails, its basis is solved in
   rational arithmetic, and if that fails too, the whole program is. For ρ, the search branches on the edges at a pivot
   instead.

`bulk` runs these steps. The first and the third use NumPy, which is slow to load, so an easy query for ghw or hw does
without them.
"""
