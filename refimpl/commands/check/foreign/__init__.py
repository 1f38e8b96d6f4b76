"""Other solvers' decompositions: made into certificates, with evidence in the terms of their files."""
