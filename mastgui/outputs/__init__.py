"""A comparison as files to take away: trees, a table, a methods paragraph, a saved comparison."""
