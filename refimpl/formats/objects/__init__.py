"""Hypergraphs as Python programs hold them. Other libraries' classes are known by name, so none is imported.

`forms` has the list of what is read, with `libraries` and `frames` for other libraries' classes. `members` says what an
edge and a name may be. Many other things pass for a list or a mapping of edges, and `lookalikes` knows those. With the
`constructors`, a caller says what an object means.
"""
