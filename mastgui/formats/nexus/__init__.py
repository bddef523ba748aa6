"""NEXUS: its commands. The trees inside them are Newick."""
