"""Datalog, Souffle and Prolog. `pieces`, `directives` and `rules` parse; `variables` and `joins` interpret."""
