"""The engines that look for decompositions and refutations. Nothing here is trusted."""
