"""Which names are one taxon. `index` resolves every name, in the trees or given by the user."""
