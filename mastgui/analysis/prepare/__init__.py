"""One tree made ready to compare: after its names come drops, then its root, then collapsing."""
