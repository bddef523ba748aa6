"""A comparison as files to take away: trees, a table, the methods, a saved comparison."""
