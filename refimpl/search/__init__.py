"""The engines that look for decompositions and refutations. Nothing here is trusted.

All modules of this package use these terms:

- An *atom* is a set of vertices that meets the rest of the hypergraph in cliques only. For ghw and fhw, the atoms can
  be decomposed one at a time.
- A *piece* is a decomposition of one atom. The best pieces so far fit together into one of the whole hypergraph.
- A *region* is a subtree of a piece. Its *torso* is the graph on its vertices, in which each set that it shares with a
  neighbouring bag is made a clique.
- To *eliminate* a vertex is to remove it and make its neighbours a clique. The vertex and those neighbours are its bag.
  A set *fits* if it can be covered within the limit that is being tried, and is *heavy* otherwise.
- A *block* is a connected set of vertices that can be eliminated with fitting bags alone.
- A *bundle* is some blocks that neither overlap nor are adjacent, and that have a neighbour in common.
  Eliminating such a *common neighbour* next makes a larger block, if its bag fits.
"""
