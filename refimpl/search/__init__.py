"""The engines that look for decompositions and refutations. Nothing here is trusted.

The section "Terms" of docs/search.md defines atom, piece, torso, block, bundle and pivot.
"""
