"""The plain solver: hw, ghw and fhw, with a proof of both bounds. It is written to be read, in this order:

1. `widths`: the least width, by asking for one width after another.
2. `trees`: the pieces that a decomposition is put together from.
3. `game`: an HD, or the proof that there is none.
4. `blocks`: a GHD or an FHD, or the proof that there is none.
5. `covers`: the cost of one bag, with the proof that it costs no less.
6. `simplex`: the linear program behind a fractional cover.
7. `leaves`: the one shortcut, which spares `blocks` the acyclic parts of a hypergraph.

*The paper* is Gottlob, Lanzinger, Pichler and Razgon, "Complexity Analysis of Generalized and Fractional Hypertree
Decompositions". Its Section 2 defines edge covers, components and the three kinds of decomposition.

Many functions take a `tick`. They call it at each small step, and it may raise an exception to end the search.
It has no bearing on the result.
"""
