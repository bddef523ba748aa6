"""Maximum weight bipartite matchings: Sections 2 and 3 of the paper."""
