"""The constructions of Gottlob, Lanzinger, Pichler and Razgon, written to be read beside the paper.

docs/paper.md maps the paper to these modules. Results are cited by their LaTeX labels, such as `lem:ghdreal`.
"""
