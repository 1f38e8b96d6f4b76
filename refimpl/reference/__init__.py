"""The plain solver: hw, ghw and fhw, with a proof of both bounds. It is written to be read, in this order:

1. `widths`: the least width, by asking for one width after another.
2. `trees`: the pieces that a decomposition is put together from.
3. `game`: an HD, or the proof that there is none.
4. `blocks`: a GHD or an FHD, or the proof that there is none.
5. `covers`: the cost of one bag, with the proof that it costs no less.
6. `simplex`: the linear program behind a fractional cover.
7. `leaves`: a shortcut, which spares `blocks` the acyclic parts that dangle from a hypergraph.

*The paper* is Gottlob, Lanzinger, Pichler and Razgon, "Complexity Analysis of Generalized and Fractional Hypertree
Decompositions". Its Section 2 defines edge covers, components and the three kinds of decomposition.

The proof of a lower bound is a *refutation*. With a decomposition it goes into a *certificate*, a file that a separate
checker tests. docs/certificate.md gives its fields. These names come from `model`:

- `Hypergraph` has `edges`, which maps names to `Vertices`, that is, frozensets of names. An edge may be empty.
  `vertices` is a sorted tuple, and `incidence` gives the names of the edges at each vertex.
- `neighbourhood(hypergraph, S)` is S with all vertices that share an edge with it.
- `components(hypergraph, S)` gives the maximal connected subsets of S. The paper calls them [V - S]-components.
- A `Limit` admits the costs up to some number, or those below it. Its `floor()` is the greatest whole one of them.
- `TRAITS` says of each kind whether it has the special condition, and what a bag costs. `Cost.SIZE` is for treewidth.
- The refutations are `TrivialBound`, which says that no width is below 0, `EscapeStrategy` and `BlockRefutation`.
  `Weights` and `Split` are a packing and a branching as a certificate has them.
- A `tick` is called at each small step, and may raise an exception to end the search. `carry_on` never does.
"""
