"""The constructions of Gottlob, Lanzinger, Pichler and Razgon, written to be read beside the paper.

docs/paper.md maps the paper to these modules. Results are named in words, with the paper's section numbers.
"""
