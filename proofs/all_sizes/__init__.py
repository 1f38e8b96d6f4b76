"""Proofs for all sizes: of `thm:npcomp` with its lemmas, and of `lem:bmipcomb`. docs/proofs.md is the guide."""
